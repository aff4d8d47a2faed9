from core.roles import Role
from core.services import logins, notices
from tge_site.demo.stage import SYSTEM, Demo, scene

_STAFF = {
    Role.OFFICER: "Olga Przykładowa",
    Role.CHAIR: "Cezary Próbny",
    Role.BOARD: "Barbara Zmyślona",
    Role.COUNCIL: "Roman Umowny",
    Role.FINANCE: "Felicja Wzorcowa",
    Role.AUDITOR: "Adam Testowy",
    Role.CLEARING: "Izabela Pokazowa",
    Role.KNF: "Konrad Nadzorczy",
    Role.URE: "Urszula Regulacyjna",
    Role.ADMINISTRATOR: "Andrzej Fikcyjny",
}


@scene(days_ago=120)
def take_on_staff(demo: Demo) -> None:
    for role, name in _STAFF.items():
        user = logins.create_login(
            full_name=name,
            email=f"{role}@gielda.example",
            username=role.value,
            role=role,
            actor=SYSTEM,
        )
        demo.hand_out(role.value, user)


@scene(days_ago=1, at="18:00")
def everyone_has_read_their_notices(demo: Demo) -> None:
    for user in demo.users.values():
        notices.mark_read(actor=user)
