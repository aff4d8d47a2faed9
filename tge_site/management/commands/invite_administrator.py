from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError
from django.core.validators import validate_email

from core.actors import Process
from core.errors import Refusal
from core.models import User
from core.roles import Role
from core.services import logins
from tge_site import production


class Command(BaseCommand):
    help = "Create an administrator's login, and print the link that sets its password."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("email")
        parser.add_argument("--name", required=True, help="the person's full name")

    def handle(self, *args: Any, email: str, name: str, **options: Any) -> None:
        if faults := production.database_faults():
            raise CommandError(" ".join(faults))
        longest = User._meta.get_field("full_name").max_length or 0
        if not 0 < len(name.strip()) <= longest:
            raise CommandError(f"--name takes 1 to {longest} characters.")
        actor = Process("manage.py invite_administrator")
        try:
            validate_email(email)
            user = logins.invite_staff(
                full_name=name.strip(), email=email, role=Role.ADMINISTRATOR, actor=actor
            )
        except ValidationError:
            raise CommandError(f"{email} is not an e-mail address.") from None
        except Refusal:
            raise CommandError(f"{email} already has a login.") from None
        self.stdout.write(f"The login is {user.username}. This link sets its password, once:")
        self.stdout.write(settings.SITE_URL + logins.password_link(user))
