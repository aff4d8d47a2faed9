from django.db.models import TextField
from django.utils.translation import gettext_lazy as _
from rest_framework import authentication, exceptions

from core.compiled import Compiled
from core.models import ApiToken, User
from core.services.logins import token_digest

_USABLE = Compiled(
    lambda digest: (
        ApiToken.objects.filter(digest=digest, revoked_at=None, user__is_active=True)
        .select_related("user__company")
        .order_by()
    ),
    digest=TextField(),
)


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[User, ApiToken]:
        for token in _USABLE.records(digest=token_digest(key)):
            return token.user, token
        raise exceptions.AuthenticationFailed(_("The token is unknown or revoked."))
