"""Chance that every platform and library version repeats: it comes from a hash, not from a random stream."""

import hashlib
import json
import math
from collections.abc import Iterator


def pick(size: int, *source: object) -> int:
    """A number below `size`, decided by the source alone."""
    digest = hashlib.shake_256(json.dumps(source, sort_keys=True).encode()).digest(size.bit_length() // 8 + 16)
    return int.from_bytes(digest, "big") % size


def walk(size: int, *source: object) -> Iterator[int]:
    """Every number below `size` once: a few picked freely, then the rest by a stride that shares no factor with it."""
    seen: set[int] = set()
    for attempt in range(min(size, 4096)):
        if (number := pick(size, attempt, *source)) not in seen:
            seen.add(number)
            yield number
    start, stride = pick(size, "start", *source), pick(size, "stride", *source)
    while math.gcd(stride, size) != 1:
        stride += 1
    for step in range(size):
        if (number := (start + step * stride) % size) not in seen:
            yield number
