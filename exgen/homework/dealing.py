"""Dealing one problem's variants to students.

Each student has their own order of all draws, from a hash of the seed and their id, and takes the first that is fair,
unused, and far enough from everyone else's answers. Students choose in the order of their ids, so the order of the
roster does not matter.
"""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from itertools import islice

import numpy as np

from exgen.errors import ExgenError, counted
from exgen.mechanics.arrays import Floats
from exgen.problems.candidates import Candidate, Examiner, commonest_objections
from exgen.problems.chance import pick, walk

# How many unused fair draws a student looks at before settling for one whose answers are like another's.
PATIENCE = 200
# How many such draws a class may pass over in all, or one for each student if that is more. This keeps the time in
# proportion to the class where the answers have no room left to stay apart.
SPARE_DRAWS = 5000
# Keys count as apart at this many half-widths, which leaves room for rounding to three digits.
MARGIN = 1.6
_BLOCK, _ROUNDS = 512, 12


class Crowd:
    """The keys handed out so far, each as the numbers that a student would type."""

    def __init__(self) -> None:
        # By the number of parts. Shapes: (keys or widths, parts, room for variants).
        self._tables: dict[int, Floats] = {}
        self._sizes: Counter[int] = Counter()

    def add(self, keys: Floats, widths: Floats) -> None:
        parts, size = len(keys), self._sizes[len(keys)]
        table = self._tables.get(parts, np.zeros((2, parts, 0)))
        if size == table.shape[2]:
            table = self._tables[parts] = np.pad(table, ((0, 0), (0, 0), (0, size + 16)))
        table[:, :, size] = keys, widths
        self._sizes[parts] += 1

    def near(self, keys: Floats, widths: Floats, margin: float) -> int:
        """How many keys would pass for these in every part, or these for them, with bands `margin` times as wide."""
        if not (size := self._sizes[len(keys)]):
            return 0
        others = self._tables[len(keys)][:, :, :size]
        for part, (key, width) in enumerate(zip(keys, widths, strict=True)):
            reach = margin * 1.0000001 * np.maximum(others[1, part], width)
            others = others[:, :, np.flatnonzero(np.abs(others[0, part] - key) <= reach)]
            if not others.size:
                break
        return int(others.shape[2])


class Dealer:
    def __init__(self, examiner: Examiner, source: Sequence[object], allow_repeats: bool) -> None:
        self._examiner = examiner
        self._source = source
        self._allow_repeats = allow_repeats
        self._size = examiner.template.parameters.size
        self._examined = {candidate.draw: candidate for candidate in examiner.sample}
        self._used: Counter[Hashable] = Counter()
        self._exhausted = False
        self._spare = 0
        self._crowd = Crowd()
        outcomes = Counter(candidate.outcome for candidate in examiner.sample if examiner.fair(candidate))
        # Each outcome of the gaps and cables that is not rare goes to an equal share of the class.
        self._outcomes = sorted(outcome for outcome, number in outcomes.items() if 50 * number >= outcomes.total())

    def note(self, identity: Hashable, keys: Floats, widths: Floats) -> None:
        """A variant that has been issued."""
        self._used[identity] += 1
        self._crowd.add(keys, widths)

    def deal(self, students: Sequence[str], class_size: int) -> Iterator[Candidate]:
        self._spare = max(SPARE_DRAWS, len(students))
        for start in range(0, len(students), _BLOCK):
            block = students[start : start + _BLOCK]
            self._look_ahead(block)
            for student in block:
                candidate = self._unused(student) or self._repeat(student, class_size)
                self.note(candidate.identity, *candidate.as_typed)
                yield candidate

    def _look_ahead(self, students: Sequence[str]) -> None:
        """Examines together the draws that these students are likely to need, which changes nobody's variant."""
        waiting = {student: self._walk(student) for student in students}
        for _ in range(_ROUNDS):
            depth = min(max(1, _BLOCK // 4 // max(len(waiting), 1)), 8)
            draws = {student: list(islice(stream, depth)) for student, stream in waiting.items()}
            self._examine([draw for theirs in draws.values() for draw in theirs])
            for student, theirs in draws.items():
                if any(self._would_do(self._examined[draw], student) for draw in theirs):
                    del waiting[student]

    def _would_do(self, candidate: Candidate, student: str) -> bool:
        if not self._examiner.fair(candidate) or self._wanted(student) not in ("", candidate.outcome):
            return False
        return not self._spare or not self._crowd.near(*candidate.as_typed, MARGIN)

    def _wanted(self, student: str) -> str:
        return self._outcomes[pick(len(self._outcomes), "outcome", *self._source, student)] if self._outcomes else ""

    def _walk(self, student: str) -> Iterator[int]:
        return walk(self._size, *self._source, student)

    def _examine(self, draws: list[int]) -> None:
        if fresh := [draw for draw in dict.fromkeys(draws) if draw not in self._examined]:
            self._examined.update(zip(fresh, self._examiner.examine(fresh), strict=True))

    def _fair(self, student: str) -> Iterator[Candidate]:
        stream = islice(self._walk(student), self._examiner.template.most_draws)
        for draw in stream:
            draws = [draw] if draw in self._examined else [draw, *islice(stream, 15)]
            self._examine(draws)
            yield from filter(self._examiner.fair, map(self._examined.__getitem__, draws))

    def _unused(self, student: str) -> Candidate | None:
        if self._exhausted:
            return None
        wanted = self._wanted(student)
        best, least = None, (0, True, True)
        for candidate in islice((c for c in self._fair(student) if c.identity not in self._used), PATIENCE):
            close = self._spare and self._crowd.near(*candidate.as_typed, MARGIN)
            passing = close and self._crowd.near(*candidate.as_typed, 1)
            flaws = passing, close > 0, bool(wanted) and candidate.outcome != wanted
            if best is None or flaws < least:
                best, least = candidate, flaws
            if not any(least):
                break
            self._spare -= close > 0
        self._exhausted = best is None
        return best

    def _repeat(self, student: str, class_size: int) -> Candidate:
        template = self._examiner.template
        options = list(islice(self._fair(student), PATIENCE))
        if options and (self._allow_repeats or template.is_fixed):
            return min(options, key=lambda candidate: self._used[candidate.identity])
        rejected = commonest_objections(self._examined.values())
        why = f"; draws were rejected for: {rejected}" if rejected else ""
        if not options:
            fix = "Change the ranges under [parameters], or [limits] if such values are meant. `exgen check` says more."
            raise ExgenError(f"no fair variant was found{why}", fix, file=template.origin)
        verb = "exist" if self._size <= template.most_draws else "were found"
        raise ExgenError(
            f"only {counted(len(self._used), 'different variant')} {verb}, for {class_size} students{why}",
            "Widen the ranges or take smaller steps, or let students share variants with --allow-repeats.",
            file=template.origin,
            place="[parameters]",
        )
