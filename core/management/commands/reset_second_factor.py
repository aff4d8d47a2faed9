from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError

from core.actors import Process
from core.errors import Refusal
from core.models import User
from core.services import second_factor


class Command(BaseCommand):
    help = "Reset a login's two-step login, when no administrator can log in to do it."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("login")
        parser.add_argument("--reason", required=True)

    def handle(self, *args: Any, login: str, reason: str, **options: Any) -> None:
        try:
            user = User.objects.get_by_natural_key(login)
            second_factor.reset(user, reason=reason, actor=Process("manage.py reset_second_factor"))
        except User.DoesNotExist:
            raise CommandError(f"There is no login {login}.") from None
        except Refusal as refusal:
            raise CommandError(str(refusal)) from None
