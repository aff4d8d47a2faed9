"""The base of each app's first migration."""

from typing import Any

from django.db import migrations
from django.db.migrations.state import ProjectState


class AllAtOnce(migrations.Migration):
    """Creates each table in its final shape, with its indexes, constraints and triggers.

    Django rebuilds every related model after each operation, which for several hundred of them
    takes most of a minute. Only for a migration that adds to nothing but its own new tables.
    """

    def apply(
        self, project_state: ProjectState, schema_editor: Any, collect_sql: bool = False
    ) -> ProjectState:
        vars(project_state).pop("apps", None)
        state = self.mutate_state(project_state, preserve=False)
        for operation in self.operations:
            if isinstance(operation, migrations.CreateModel):
                model = state.apps.get_model(self.app_label, operation.name)
                if operation.allow_migrate_model(schema_editor.connection.alias, model):
                    schema_editor.create_model(model)
            elif isinstance(operation, migrations.RunSQL):
                operation.database_forwards(self.app_label, schema_editor, project_state, state)
        return state
