"""Reads the tables of who may open what.

A line at the margin is a path. Each line under it names roles, and after the colon what they may
open below that path: `.` is the path itself, and `*` stands for `{id}`.
"""

import re
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

API = "/api/v1/"
TABLES = ("routes", "portal", "admin")
STAFF = {"officer", "chair", "board", "council", "finance"}
OUTSIDERS = {"administrator", "auditor", "clearing", "knf", "ure"}
GROUPS = {
    "anyone": STAFF | OUTSIDERS | {"member", "public"},
    "logins": STAFF | OUTSIDERS | {"member"},
    "office": STAFF | OUTSIDERS,
    "insiders": STAFF | {"auditor"},
    "staff": STAFF,
}
SAMPLES = {"file_format": "csv", "content": "trades", "market": "eua", "kind": "cancellation"}


class Door(NamedTuple):
    """A page has no method: one view shows its form and takes it."""

    path: str
    method: str = ""

    @property
    def blanks(self):
        return re.findall(r"\{(\w+)}", self.path)

    def url(self, **values):
        return self.path.format(**dict.fromkeys(self.blanks, 1) | SAMPLES | values)


def read(*tables):
    table = {}
    text = "".join(Path(__file__).with_name(f"{name}.txt").read_text("utf-8") for name in tables)
    for line in text.splitlines():
        if line.startswith("/"):
            root = line
        elif line.strip() and not line.lstrip().startswith("#"):
            names, _, words = line.partition(":")
            roles = {role for name in names.split() for role in GROUPS.get(name, [name])}
            roles.discard("nobody")
            method = ""
            for word in words.split():
                if word.isupper():
                    method = word
                    continue
                door = Door(_join(root, word), method)
                assert door not in table, f"{door} is listed twice"
                table[door] = roles
    return table


def _join(root, word):
    if word == ".":
        return root
    return root + word.replace("*", "{id}") + ("" if "." in word else "/")


def named(roles):
    names = []
    for name, group in GROUPS.items():
        if group <= roles:
            names, roles = [*names, name], roles - group
    return " ".join([*names, *sorted(roles)]) or "nobody"


def differences(stated, found):
    """Lines to read in a failure, in nearly the tables' own form."""
    lines = defaultdict(list)
    for door in sorted(stated.keys() | found.keys()):
        if door not in stated:
            fault = f"not in the table; open to {named(found[door])}"
        elif door not in found:
            fault = "in the table, but gone"
        elif stated[door] != found[door]:
            fault = f"meant for {named(stated[door])}; open to {named(found[door])}"
        else:
            continue
        lines[fault].append(f"{door.method} {door.path}".strip())
    return [f"{fault}: {', '.join(doors)}" for fault, doors in lines.items()]
