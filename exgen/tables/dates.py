"""Dates in cells: those that say when, and those that were numbers until a spreadsheet saw them."""

import re
from datetime import date, datetime, timedelta

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
# How the names of months begin, in the languages whose spreadsheets most often take 12.5 for a day and a month.
_OTHER_MONTHS = (
    "jän|mär|mrz|mai|okt|dez|fév|avr|juin|juil|aoû|déc|ene|abr|ago|dic|gen|mag|giu|lug|set|ott|fev|out|mrt|mei|maj|des|"
    "sty|lut|kwi|cze|lip|sie|wrz|paź|lis|gru|янв|фев|мар|апр|май|мая|июн|июл|авг|сен|окт|ноя|дек"
)
_MONTH = rf"(?:{'|'.join(_MONTHS)}|{_OTHER_MONTHS})[^\W\d]{{0,6}}\.?"
_CLOCK = r"\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m)?"
_DATE = re.compile(
    rf"(?:\d{{1,2}}[-./ ]+{_MONTH}(?:[-./ ]+\d{{2,4}})?|{_MONTH}[-./ ]+\d{{1,4}}(?:,? \d{{4}})?"
    r"|\d{4}([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2(?:\d\d|\d{4})|(?:\d{4}年)?\d\d?月\d\d?日)"
    rf"(?:[ T]{_CLOCK})?|{_CLOCK}",
    re.IGNORECASE,
)
_DAY_ZERO = date(1899, 12, 30)


def looks_like_date(text: str) -> bool:
    return _DATE.fullmatch(text) is not None


def typed_before_serial(text: str) -> list[str]:
    """What may have been typed, if this is the day count that a date shows once its format is taken away."""
    if not re.fullmatch(r"[45][0-9]{4}", text):
        return []
    day = _DAY_ZERO + timedelta(int(text))
    pairs = ((day.day, day.month), (day.month, day.day))
    return [typed for one, other in pairs for typed in (f"{one}.{other}", f"{one}.{other:02}", f"{one}/{other}")]


def moment(text: str) -> datetime | None:
    """From "2026-12-20 04:38:00 UTC" or "20 December 2026 4:38 AM". Never from 01/02/2026, which has two readings."""
    clock = re.search(r"(\d\d?):(\d\d)(?::(\d\d))? ?([ap]m)?", text.casefold())
    if numeric := re.match(r"(\d{4})-(\d\d)-(\d\d)", text):
        year, month, day = map(int, numeric.groups())
    elif named := re.search(rf"(\d\d?)\.? ({'|'.join(_MONTHS)})\w* (\d{{4}})", text.casefold()):
        year, month, day = int(named[3]), _MONTHS.index(named[2]) + 1, int(named[1])
    else:
        return None
    if clock is None:
        return None
    hour = int(clock[1]) % 12 + 12 * (clock[4] == "pm") if clock[4] else int(clock[1])
    try:
        return datetime(year, month, day, hour, int(clock[2]), int(clock[3] or 0))
    except ValueError:
        return None
