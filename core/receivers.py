from typing import Any

from django.contrib.auth.signals import user_logged_in
from django.dispatch import receiver
from django.http import HttpRequest

from core.models import User
from core.services import second_factor
from core.views.second_factor import PASSED


@receiver(user_logged_in)
def decide_on_second_step(request: HttpRequest, user: User, **kwargs: Any) -> None:
    request.session[PASSED] = not second_factor.is_asked_of(user)
