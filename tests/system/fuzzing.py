"""Schemathesis on a running demo: each route, as roles that may call it, on records that exist.

    python -m tests.system.fuzzing var/demo.json [--examples 20] [--only REGEX]

Its POSTs change the demo at random, so use one that can be thrown away.
"""

import argparse
import json
import re
import sys
from collections import Counter
from pathlib import Path

import httpx
import schemathesis
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st
from hypothesis.errors import Unsatisfiable
from schemathesis.core.failures import FailureGroup

from tests.access import table

CHECKS = [
    "not_a_server_error", "status_code_conformance", "content_type_conformance",
    "response_schema_conformance",
]  # fmt: skip
# These would end the run's own access.
SPARED = re.compile(
    r"(tokens/\{id}/revoke|logins/\{id}/close|register/entries/\{id}/revoke-tokens)/"
)


class Fuzzer:
    def __init__(self, demo, examples, first_seed=1):
        self.url, self.examples, self.seed = demo["url"], examples, first_seed
        logins = demo["logins"] | {"member": demo["logins"]["supervisor_a"]}
        self.headers = {"public": {}} | {
            role: {"Authorization": f"Token {login['token']}"} for role, login in logins.items()
        }
        self.http = httpx.Client(base_url=self.url, timeout=90, trust_env=False)
        self.schema = schemathesis.openapi.from_dict(self.http.get(f"{table.API}schema/").json())
        schemathesis.checks.load_all_checks()
        self.checks = schemathesis.checks.CHECKS.get_by_names(CHECKS)
        self.statuses, self.faults = Counter(), {}

    def run(self, only=""):
        for door, roles in table.read("routes").items():
            name = f"{door.method} {door.path}"
            is_described = door.path in self.schema.raw_schema["paths"]
            if is_described and re.search(only, name) and not SPARED.search(name):
                for role in self._callers(roles):
                    self._try(door, role)
        return self.faults

    def _callers(self, roles):
        """The public; or else a member, and one other role."""
        if "public" in roles:
            return ["public"]
        others = [role for role in sorted(roles - {"member"}) if role in self.headers]
        turn = self.seed % max(len(others), 1)
        return [*roles & {"member"}, *others[turn : turn + 1]]

    def _records(self, door, role):
        if len(door.blanks) != 1:
            return []
        [key] = door.blanks
        listed = self.http.get(door.path.partition("{")[0], headers=self.headers[role])
        rows = listed.json().get("results", []) if listed.is_success else []
        return [{key: row[key]} for row in rows[:10] if key in row]

    def _try(self, door, role):
        operation, records = self.schema[door.path][door.method], self._records(door, role)
        cases = [
            operation.as_strategy(generation_mode=mode) for mode in schemathesis.GenerationMode
        ]

        @seed(self.seed)
        @settings(
            max_examples=self.examples,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
            database=None,
            deadline=None,
        )
        @given(st.one_of(cases), st.sampled_from([*records, *records, None]))
        def call(case, record):
            case.path_parameters = record or case.path_parameters
            reply = case.call(self.url, headers=self.headers[role], timeout=90)
            self.statuses[reply.status_code] += 1
            try:
                case.validate_response(reply, checks=self.checks)
            except FailureGroup as group:
                for fault in group.exceptions:
                    sent = f"as {role}: {case.path_parameters} {case.query} {case.body}"
                    found = f"{' '.join(fault.message.split())[:300]}\n{sent[:400]!a}"
                    self._note(f"{door.method} {door.path}: {fault.title}", found)

        try:
            call()
        except Unsatisfiable:
            self._note(f"{door.method} {door.path}: no request could be made", "")

    def _note(self, fault, details):
        if fault not in self.faults:
            self.faults[fault] = details
            print(f"{fault}\n{details}\n", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("demo", type=Path)
    parser.add_argument("--examples", type=int, default=20, help="for each route and role")
    parser.add_argument("--seed", type=int, default=1, help="also picks the staff role")
    parser.add_argument("--only", default="", help="a pattern for 'METHOD path'")
    asked = parser.parse_args()
    fuzzer = Fuzzer(json.loads(asked.demo.read_text("utf-8")), asked.examples, asked.seed)
    fuzzer.run(asked.only)
    print(f"{fuzzer.statuses.total()} requests: {dict(sorted(fuzzer.statuses.items()))}")
    sys.exit(bool(fuzzer.faults))


if __name__ == "__main__":
    main()
