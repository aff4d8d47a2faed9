"""What the machine must offer. Each check fails with one line that says what to do."""

import ctypes
import errno
import socket
import warnings
from contextlib import suppress

import environ
import psycopg
import redis

from tge_site.launcher.console import LaunchError

HOST = "127.0.0.1"
CONNECT_SECONDS = 5
OLDEST_POSTGRES = 15
PANGO_LIBRARIES = ("pango-1.0", "pangoft2-1.0")


def check_pango() -> None:
    if not all(can_load(library) for library in PANGO_LIBRARIES):
        raise LaunchError(
            "Pango, which lays out the PDFs, is missing: install it (Debian, Ubuntu: apt install "
            "libpango-1.0-0 libpangoft2-1.0-0; Fedora: dnf install pango; macOS: brew install "
            "pango)."
        )


def can_load(library: str) -> bool:
    for name in (f"lib{library}.so.0", f"lib{library}.dylib"):
        with suppress(OSError):
            ctypes.CDLL(name)
            return True
    return False


def check_port(port: int) -> None:
    # The web server binds with SO_REUSEPORT, and would silently share a port with its like.
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((HOST, port))
        except OSError as error:
            problem = "is taken" if error.errno == errno.EADDRINUSE else "is not open to you"
            raise LaunchError(f"Port {port} {problem}: choose another with --port N.") from error


def connect_to_database(url: str) -> psycopg.Connection:
    """Connect as the settings would."""
    with warnings.catch_warnings(action="ignore"):
        config = environ.Env.db_url_config(url)
    if config.get("ENGINE") != "django.db.backends.postgresql":
        raise ValueError("not PostgreSQL")
    names = {"NAME": "dbname", "USER": "user", "PASSWORD": "password"}
    names |= {"HOST": "host", "PORT": "port"}
    parameters = {name: config[key] for key, name in names.items() if config[key]}
    parameters |= {"connect_timeout": CONNECT_SECONDS, **config.get("OPTIONS", {})}
    return psycopg.connect(autocommit=True, **parameters)


def check_database(url: str) -> None:
    advice = "or unset it to use the embedded database."
    try:
        with connect_to_database(url) as connection:
            version = connection.info.server_version // 10_000
    except ValueError as error:
        raise LaunchError(
            f"DATABASE_URL is not of the form postgres://user:password@host:port/name: "
            f"correct it, {advice}"
        ) from error
    except psycopg.Error as error:
        raise LaunchError(
            f"Cannot reach the database ({first_line(error)}): "
            f"start it, correct DATABASE_URL, {advice}"
        ) from error
    if version < OLDEST_POSTGRES:
        raise LaunchError(
            f"The database is PostgreSQL {version}: point DATABASE_URL to version "
            f"{OLDEST_POSTGRES} or later, {advice}"
        )


def check_redis(url: str) -> None:
    advice = "or unset it to use the embedded server."
    timeouts = {"socket_connect_timeout": CONNECT_SECONDS, "socket_timeout": CONNECT_SECONDS}
    try:
        with redis.Redis.from_url(url, **timeouts) as client:
            client.ping()
    except (ValueError, TypeError) as error:
        raise LaunchError(
            f"REDIS_URL is not of the form redis://host:port/number or unix:///path: "
            f"correct it, {advice}"
        ) from error
    except redis.RedisError as error:
        raise LaunchError(
            f"Cannot reach Redis ({first_line(error)}): start it, correct REDIS_URL, {advice}"
        ) from error


def first_line(error: Exception) -> str:
    return str(error).partition("\n")[0].rstrip(".")
