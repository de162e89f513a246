"""Which input a heading names."""

import re
from functools import lru_cache
from typing import NamedTuple

from epq_xl.tables.calendar import CALENDAR
from epq_xl.tables.fields import CARRYING_RATE, FIELDS, Field
from epq_xl.tables.units import PERCENT, PERIODS, is_unit_word
from epq_xl.tables.words import key, slips, words

_BY_KEY = {key(name): field for field in (*FIELDS, *CALENDAR) for name in field.names}
_BRACKETS = re.compile(r"[(\[{（]([^()\[\]{}（）]*)[)\]}）]")
_LONGEST = 120
# A label holds a name's first three letters, or starts with a one-letter symbol or a Greek letter.
# Nearly all other text fails this test, which is far quicker than reading it.
_STEMS = "|".join(sorted({name[:3] for name in _BY_KEY if len(name) > 2} | {"pi"}))
_HOPEFUL = re.compile(rf"^\W*[pdah](?![^\W_])|{_STEMS}|[παβδλ]|ly\b|annual|[\uff00-\uffef]", re.IGNORECASE)


class Label(NamedTuple):
    field: Field
    # The rest of the heading, which may state a unit.
    unit: str
    # Another input that the heading also names, as in "Defect cost 1 (π2)".
    rival: Field | None = None


def read_label(text: str) -> Label | None:
    """
    >>> label = read_label("Annual demand (d) [kg]")
    >>> label.field.name, label.unit
    ('demand_rate', 'annual kg')
    """
    return _read(text) if len(text) <= _LONGEST and _HOPEFUL.search(text) else None


@lru_cache(maxsize=4096)
def _read(text: str) -> Label | None:
    outer = words(_BRACKETS.sub(" ", text))
    inner = [part for group in _BRACKETS.findall(text) for part in re.split("[,;]\\s", group)]
    lead = outer[:1] if outer and (outer[0] in PERIODS or outer[0] in PERCENT) else []
    field, rest = _name_at_start(outer[len(lead) :])
    # Alone in brackets, d and h are more often days and hours than symbols.
    bracketed = [_BY_KEY[name] for name in map(key, inner) if len(name) > 1 and name in _BY_KEY]
    if field is None:
        if not bracketed:
            return None
        field, rest = bracketed[0], []
    notes = [part for part in inner if key(part) != key(field.item.symbol) and _BY_KEY.get(key(part)) not in bracketed]
    unit = " ".join([*lead, *rest, *notes])
    rival = next((other for other in bracketed if other is not field), None)
    if field.name == "holding_cost" and PERCENT.intersection(words(unit)):
        field = CARRYING_RATE
    return Label(field, unit, rival)


def _name_at_start(tokens: list[str]) -> tuple[Field | None, list[str]]:
    for count in range(len(tokens), 0, -1):
        name, rest = "".join(tokens[:count]), tokens[count:]
        field = _BY_KEY.get(name)
        if field is None:
            continue
        for again in range(len(rest), 0, -1):  # "Demand rate d"
            if _BY_KEY.get("".join(rest[:again])) is field:
                rest = rest[again:]
                break
        # "Demand per shift" is demand in a unit that will be refused, but "P/N" is a part number.
        if all(map(is_unit_word, rest)) or (len(name) > 2 and "per" in rest[:2]):
            return field, rest
    return None, []


def resemblance(text: str, field: Field) -> int | None:
    """How far the text is from being a name of `field`, or None if it is nothing like one."""
    whole = key(_BRACKETS.sub(" ", text[:_LONGEST]))
    bare = "".join(word for word in words(_BRACKETS.sub(" ", text[:_LONGEST])) if not is_unit_word(word))
    distances = []
    for name in map(key, field.names):
        allowed = 0 if len(name) < 3 else 1 if len(name) < 8 else 2
        distance = min(slips(whole, name), slips(bare, name))
        if distance <= allowed:
            distances.append(distance)
        elif (len(name) > 4 and name in whole) or name in map(key, _BRACKETS.findall(text)):
            distances.append(3)
    return min(distances, default=None)
