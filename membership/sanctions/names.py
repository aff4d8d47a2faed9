"""Whether two names may be one, across word order, legal forms and ways of transliterating.

Each word is reduced to a rough sound, so that Szewczenko, Shevchenko and Шевченко meet. The
thresholds lean to a false alarm, since a person decides each hit.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Generic, TypeVar

from rapidfuzz import fuzz, process

T = TypeVar("T")
Words = tuple[str, ...]

WORD_THRESHOLD = 80
NAME_THRESHOLD = 86

_LETTERS = str.maketrans(
    dict(zip("абвгґдеєёэзиіїйыклмнопрстуўф", "abvggdeeeeziiiiiklmnoprstuuf", strict=True))
    | {"ж": "zh", "х": "h", "ц": "c", "ч": "ch", "ш": "sh", "щ": "shch", "ю": "iu", "я": "ia"}
    | {"ъ": "", "ь": "", "ł": "l", "ø": "o", "đ": "d", "ı": "i", "'": "", "’": "", "ʼ": ""}
    | {"š": "sh", "č": "ch", "ž": "zh"}
)
_SOUNDS = [
    (re.compile(spelling), sound)
    for spelling, sound in [
        ("tsch|tch|cz", "ch"),
        ("sz|sch|sh", "s"),
        ("zh", "z"),
        ("kh|ch|g", "h"),
        ("ts|tz", "c"),
        ("ph", "f"),
        ("x", "ks"),
        ("q|ck", "k"),
        ("w|ff$", "v"),
        ("[yj]", "i"),
        ("(?<=[aeo])u$", "v"),
        ("ou", "u"),
        ("ie", "e"),
        (r"(\D)\1+", r"\1"),
    ]
]
_LEGAL_FORMS = re.compile(
    r"\b(spolka( z ograniczona odpowiedzialnoscia| akcyjna| komandytowa| jawna)?"
    r"|sp z ?o ?o|sp [jk]|s a|s c|l l c|oddzial w polsce|w (upadlosci|likwidacji)"
    r"|(public |open |closed )?joint stock company|limited( liability company)?"
    r"|obshchestvo s ogranichennoi otvetstvennostiu"
    r"|sa|llc|llp|ltd|inc|plc|co|gmbh|ag|bv|sia|uab|[opz]?ao|ooo|too|[opc]?jsc)\b"
)


@lru_cache(maxsize=4096)
def _sound(word: str) -> str:
    for spelling, sound in _SOUNDS:
        word = spelling.sub(sound, word)
    return word


def words_of(name: str) -> Words:
    latin = unicodedata.normalize("NFC", name).casefold().translate(_LETTERS)
    plain = "".join(c for c in unicodedata.normalize("NFKD", latin) if not unicodedata.combining(c))
    spaced = " ".join(re.findall(r"[^\W_]+", plain))
    return tuple(map(_sound, _LEGAL_FORMS.sub(" ", spaced).split() or spaced.split()))


def likeness(one: Words, other: Words) -> int:
    """From 0 to 100. A name of two or more words may lack some, such as a patronymic."""
    shorter, longer = sorted((one, other), key=len)
    if not shorter:
        return 0
    if "".join(one) == "".join(other):
        return 100
    if len(shorter) == 1 and len(longer) > 1 and not _leads(shorter[0], longer):
        return 0
    left, total = list(longer), 0.0
    for word in sorted(shorter, key=len, reverse=True):
        score, closest = max((_word_likeness(word, each), each) for each in left)
        if score < WORD_THRESHOLD:
            return 0
        left.remove(closest)
        total += score
    return round(total / len(shorter)) - min(2 * len(left), 6)


def _leads(word: str, name: Words) -> bool:
    # A group's long name at the head of a subsidiary's, as in "Novagaz" and "Novagaz Polska".
    return len(word) >= 6 and fuzz.ratio(word, name[0]) >= NAME_THRESHOLD


def _word_likeness(one: str, other: str) -> float:
    score = fuzz.ratio(one, other)
    # Belarusian and Russian spellings of one name differ mostly in their vowels.
    if score < 88 and min(len(one), len(other)) >= 4 and _frame(one) == _frame(other):
        return 88 if score >= 60 else score
    return score


def _frame(word: str) -> str:
    return re.sub("[aeiou]+", "_", word)


class Index(Generic[T]):
    """Names with what each stands for. A look-up compares only those that share a like word."""

    def __init__(self, names: Iterable[tuple[str, T]]) -> None:
        self._names = [(words_of(name), name, value) for name, value in names]
        self._places: defaultdict[str, set[int]] = defaultdict(set)
        for place, (words, _name, _value) in enumerate(self._names):
            for key in (*words, *map(_frame, words), "".join(words)):
                self._places[key].add(place)
        self._keys = list(self._places)

    def find(self, name: str) -> Iterator[tuple[int, str, T]]:
        """The likeness, the listed spelling and its value, for each name that is like enough."""
        words = words_of(name)
        keys = {*map(_frame, words), "".join(words)}
        for word in words:
            like = process.extract(
                word, self._keys, scorer=fuzz.ratio, score_cutoff=WORD_THRESHOLD, limit=None
            )
            keys.update(key for key, _score, _place in like)
        for place in sorted(set().union(*(self._places.get(key, ()) for key in keys))):
            listed, spelling, value = self._names[place]
            if (score := likeness(words, listed)) >= NAME_THRESHOLD:
                yield score, spelling, value
