from django.utils.translation import gettext_lazy as _

from core.rules import Parameter, Rule

PASS_MARK: Parameter[int] = Parameter(
    "exam_pass_mark_percent",
    _("Pass mark of the brokers' exam (%)"),
    int,
    {None: Rule(70, "RIF 2015 §35.2; RIF 2021 §38.3; OTF §34.5", sample=True)},
    maximum=100,
)
