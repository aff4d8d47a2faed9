"""Schemathesis on a running demo: each route, as roles that may call it, on records that exist.

    python -m tests.system.fuzzing var/demo.json [--examples 20] [--only REGEX]

Each operation gets likely requests until one succeeds, and then random ones, valid and invalid.
The POSTs change the demo at random, so use one that can be thrown away.
"""

import argparse
import json
import re
import sys
from collections import Counter, defaultdict
from functools import partial
from itertools import cycle, islice
from operator import itemgetter
from pathlib import Path
from random import Random

import httpx
import schemathesis
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st
from hypothesis.errors import Unsatisfiable
from schemathesis.core.failures import FailureGroup

from tests.access import table
from tests.system.likely import SCAN, Likely

CHECKS = [
    "not_a_server_error", "status_code_conformance", "content_type_conformance",
    "response_schema_conformance",
]  # fmt: skip
MEMBERS = ("supervisor_a", "supervisor_b", "applicant", "mifid", "supervisor_c", "supervisor_d")
ENDINGS = re.compile(
    r"/(call-off|cancel|decline|discard|discontinue|dismiss|end|give-notice|halt|kill|refuse"
    r"|reject|remove[-\w]*|resign|revoke|send-back|suspend[-\w]*|terminate|withdraw)/$"
)
# These may shut a member or a market out of the rest of the run.
LAST = re.compile(r"POST .*/(memberships|order-blocks|markets|logins|tokens)/")
LIKELY_TRIES = 16


class Fuzzer:
    def __init__(self, demo, examples, first_seed=1):
        self.url, self.examples, self.seed = demo["url"], examples, first_seed
        self.headers = {"public": {}} | {
            name: {"Authorization": f"Token {login['token']}"}
            for name, login in demo["logins"].items()
        }
        self.usernames = {login["username"] for login in demo["logins"].values()}
        self.http = httpx.Client(base_url=self.url, timeout=90, trust_env=False)
        self.schema = schemathesis.openapi.from_dict(self.http.get(f"{table.API}schema/").json())
        schemathesis.checks.load_all_checks()
        self.checks = schemathesis.checks.CHECKS.get_by_names(CHECKS)
        self.statuses, self.faults, self.lists = defaultdict(Counter), {}, {}

    def run(self, only=""):
        doors = {
            f"{door.method} {door.path}": (door, roles)
            for door, roles in table.read("routes").items()
            if door.path in self.schema.raw_schema["paths"]
        }
        names = sorted(filter(re.compile(only).search, doors), key=self._turn)
        for name in names:
            self._try(*doors[name], self.examples)
        for name in self.unreached():  # Later steps may have made the records that these lacked.
            self._try(*doors[name], 0)
        return self.faults

    def unreached(self):
        """The operations that refused every request, so that their own replies went unchecked."""
        return [name for name, seen in self.statuses.items() if min(seen) >= 300]

    def _turn(self, name):
        """Granting and refusing use up the same records, so the seed says which comes first."""
        is_ending = bool(ENDINGS.search(name))
        return not name.startswith("GET"), bool(LAST.match(name)), is_ending == self.seed % 2

    def _try(self, door, roles, examples):
        self.random = Random(f"{self.seed} {examples} {door}")
        targets = self._targets(door, roles)
        self._try_likely(door, targets)
        if examples:
            self._try_random(door, targets)
        if door.method != "GET":
            self.lists.clear()

    def _rows(self, login, route):
        if (login, route) not in self.lists:
            listed = self.http.get(f"{table.API}{route}/", headers=self.headers[login])
            self.lists[login, route] = listed.json().get("results", []) if listed.is_success else []
        return self.lists[login, route]

    def _targets(self, door, roles):
        """Pairs of a login and a record that it sees. Each state comes up before any repeats."""
        others = sorted(roles & self.headers.keys())
        self.random.shuffle(others)
        logins = ["public"] if "public" in roles else [*MEMBERS * ("member" in roles), *others]
        if not door.blanks:
            return [(login, {}) for login in logins]
        seen, found = Counter(), []
        for login in logins:
            for row in self._rows(login, _list_of(door)):
                if door.method == "GET" or not self._is_ours(row):
                    seen[sort := (login in MEMBERS or login, row.get("state"))] += 1
                    keys = {key: _key_of(row, key) for key in door.blanks}
                    found.append((seen[sort], login, keys))
        targets = [(login, keys) for _, login, keys in sorted(found, key=itemgetter(0))]
        return targets or [(logins[0], dict.fromkeys(door.blanks, 1))]

    def _is_ours(self, row):
        """Closing one of these would end the run's own access."""
        is_token = "prefix" in row and any(row["prefix"] in str(h) for h in self.headers.values())
        return is_token or row.get("username", row.get("login")) in self.usernames

    def _try_likely(self, door, targets):
        operation = self.schema[door.path][door.method]
        described = self.schema.raw_schema["paths"][door.path][door.method.lower()]
        needed = [each for each in described.get("parameters", []) if each.get("required")]
        content = described.get("requestBody", {}).get("content", {})
        components = self.schema.raw_schema["components"]["schemas"]
        tries = LIKELY_TRIES if content or needed else 1
        for login, keys in islice(cycle(targets), min(tries * len(targets), LIKELY_TRIES)):
            likely = Likely(components, partial(self._rows, login), self.random)
            query = {
                each["name"]: likely.value(each["schema"], each["name"])
                for each in needed
                if each["in"] == "query"
            }
            case = operation.Case(path_parameters=keys, query=query)
            if content:
                case.body = likely.value(next(iter(content.values()))["schema"])
                has_file = SCAN in case.body.values()
                case.media_type = "multipart/form-data" if has_file else "application/json"
            if self._call(door, case, login) < 300:
                return

    def _try_random(self, door, targets):
        operation = self.schema[door.path][door.method]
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
        @given(st.one_of(cases), st.sampled_from(targets[:LIKELY_TRIES]))
        def call(case, target):
            login, case.path_parameters = target
            self._call(door, case, login)

        try:
            call()
        except Unsatisfiable:
            self._note(f"{door.method} {door.path}: no request could be made", "")

    def _call(self, door, case, login):
        name = f"{door.method} {door.path}"
        reply = case.call(self.url, headers=self.headers[login], timeout=90)
        self.statuses[name][reply.status_code] += 1
        try:
            case.validate_response(reply, checks=self.checks)
        except FailureGroup as group:
            for fault in group.exceptions:
                sent = f"as {login}: {case.path_parameters} {case.query} {case.body}"
                found = f"{' '.join(fault.message.split())[:300]}\n{sent[:400]!a}"
                self._note(f"{name}: {fault.title}", found)
        return reply.status_code

    def _note(self, fault, details):
        if fault not in self.faults:
            self.faults[fault] = details
            print(f"{fault}\n{details}\n", flush=True)


def _key_of(row, key):
    return table.SAMPLES[key] if key == "kind" else row.get(key, row.get("number"))


def _list_of(door):
    route = door.path.removeprefix(table.API).partition("/{")[0]
    return "cancellations" if "kind" in door.blanks else route


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("demo", type=Path)
    parser.add_argument("--examples", type=int, default=20, help="random ones for each operation")
    parser.add_argument("--seed", type=int, default=1, help="if even, refusals go before grants")
    parser.add_argument("--only", default="", help="a pattern for 'METHOD path'")
    asked = parser.parse_args()
    fuzzer = Fuzzer(json.loads(asked.demo.read_text("utf-8")), asked.examples, asked.seed)
    fuzzer.run(asked.only)
    unreached, replies = fuzzer.unreached(), sum(fuzzer.statuses.values(), Counter())
    for name in unreached:
        print(f"never succeeded: {name} {dict(fuzzer.statuses[name])}")
    print(f"{len(fuzzer.statuses)} operations, of which {len(unreached)} never succeeded")
    print(f"{replies.total()} requests: {dict(sorted(replies.items()))}")
    sys.exit(bool(fuzzer.faults))


if __name__ == "__main__":
    main()
