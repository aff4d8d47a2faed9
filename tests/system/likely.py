"""Requests that a real caller might send. Random ones seldom get past the first check."""

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

SCAN = b"%PDF-1.7 skan"
# The list that holds the records a field names, and the key by which it names them.
REFERENCES = {
    "claimant": ("companies", "id"),
    "company": ("companies", "id"),
    "instrument": ("instruments", "code"),
    "instruments": ("instruments", "code"),
    "judge": ("judges", "id"),
    "member": ("companies", "code"),
    "order": ("orders", "id"),
    "respondent": ("companies", "id"),
    "supervisor": ("logins", "username"),
    "trades": ("trades", "id"),
}
OFTEN_NEEDED = (*REFERENCES, "reason", "volume", "file", "scan", "phone", "last_trading_day")
LATE = ("until", "last_day", "ends_at", "last_trading_day")
EARLY = ("tested_on", "passed_on", "exam_passed_on", "awarded_on", "started_at", "day_from")


class Likely:
    """Fills in a schema's required fields. `rows(route)` lists the records the caller sees."""

    def __init__(self, components, rows, random):
        self.components, self.rows, self.random = components, rows, random

    def value(self, schema, name=""):
        if "$ref" in schema:
            return self.value(self.components[schema["$ref"].rpartition("/")[2]])
        if schema.get("type") == "object":
            return self._object(schema)
        if schema.get("type") == "array":
            return [self.value(schema["items"], name)]
        if "enum" in schema:
            return self.random.choice([each for each in schema["enum"] if each])
        if name in REFERENCES and (rows := self.rows(REFERENCES[name][0])):
            return self.random.choice(rows)[REFERENCES[name][1]]
        return self._scalar(schema, name)

    def _object(self, schema):
        required = schema.get("required", [])
        made = {
            name: self.value(field, name)
            for name, field in schema.get("properties", {}).items()
            if name in required or (name in OFTEN_NEEDED and self.random.random() < 0.5)
        }
        if {"instrument", "price"} <= made.keys():
            prices = {row["code"]: row["reference_price"] for row in self.rows("instruments")}
            made["price"] = prices.get(made["instrument"]) or made["price"]
        if {"order", "trades"} <= made.keys():
            traded = [row for row in self.rows("orders") if row["trades"]]
            if traded:
                order = self.random.choice(traded[:5])
                made |= {"order": order["id"], "trades": [order["trades"][0]["id"]]}
        return made

    def _scalar(self, schema, name):
        days = 40 if name in LATE else -2 if name in EARLY else self.random.choice([-2, 0, 2, 20])
        moment = datetime.now(ZoneInfo("Europe/Warsaw")) + timedelta(days)
        number = self.random.randrange(1, 10**6)
        match schema.get("format") or schema.get("type"):
            case "date":
                return str(moment.date())
            case "date-time":
                return moment.isoformat()
            case "decimal":
                return self.random.choice(["5", "400"])
            case "integer" | "int64":
                return max(schema.get("minimum", 1), self.random.choice([1, 14]))
            case "boolean":
                return self.random.random() < 0.8
            case "binary":
                return SCAN
            case "email":
                return f"osoba{number}@proba.example"
        if name == "phone":
            return "+48 22 000 00 00"
        if name == "month":
            return f"{moment - timedelta(30):%Y-%m}"
        if name in ("code", "number"):
            return str(number)
        return schema.get("example", "Próba Żółć")[: schema.get("maxLength")]
