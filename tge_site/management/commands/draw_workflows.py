from collections.abc import Iterator
from typing import Any

from django.apps import apps
from django.core.management import BaseCommand
from django.utils import translation
from django.utils.text import capfirst

from core.models.base import Workflow

HEADING = """# Workflows

Each diagram is drawn from a model's django-fsm transitions, and uses the names that the API does.
After changing one, run `./run manage draw_workflows > docs/workflows.md`."""


class Command(BaseCommand):
    help = "Print docs/workflows.md: every state machine as a Mermaid diagram."
    requires_system_checks: list[str] = []

    def handle(self, *args: Any, **options: Any) -> None:
        self.stdout.write(HEADING)
        with translation.override("en"):
            for app in reversed(list(apps.get_app_configs())):
                models = [model for model in app.get_models() if issubclass(model, Workflow)]
                for model in sorted(models, key=lambda model: model.__name__):
                    self.stdout.write("\n".join(_diagram(model)))


def _diagram(model: Any) -> Iterator[str]:
    field = model._meta.get_field("state")
    arrows = {
        f"    {source} --> {target}: {step.name}"
        for step in field.get_all_transitions(model)
        for source in (dict(field.choices) if step.source == "*" else [step.source])
        for target in getattr(step.target, "allowed_states", [step.target or source])
    }
    yield f"\n## {capfirst(model._meta.verbose_name)} (`{model._meta.label}`)\n"
    yield "```mermaid\nstateDiagram-v2"
    if field.has_default():
        yield f"    [*] --> {field.default}"
    yield from sorted(arrows)
    yield "```"
