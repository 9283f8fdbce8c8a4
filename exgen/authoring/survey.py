"""Thousands of a template's draws, and what they show of its ranges."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import islice

from exgen.homework.dealing import MARGIN, Crowd
from exgen.problems.candidates import Candidate, Examiner
from exgen.problems.chance import walk
from exgen.units.vocabulary import Unit

DRAWS = 3000


@dataclass(frozen=True)
class Survey:
    """`fair` holds one draw for each different fair variant met."""

    examiner: Examiner
    draws: list[Candidate]
    fair: list[Candidate]

    @classmethod
    def of(cls, examiner: Examiner) -> "Survey":
        template = examiner.template
        draws = examiner.examine(
            list(islice(walk(template.parameters.size, "survey"), min(DRAWS, template.most_draws)))
        )
        fair = {candidate.identity: candidate for candidate in draws if examiner.fair(candidate)}
        return cls(examiner, draws, list(fair.values()))

    @property
    def acceptance(self) -> float:
        return sum(map(self.examiner.fair, self.draws)) / len(self.draws)

    @property
    def rejections(self) -> dict[str, float]:
        """The share of all draws that each reason was the first to reject."""
        tally = Counter(candidate.objections[0] for candidate in self.draws if not self.examiner.fair(candidate))
        return {reason: number / len(self.draws) for reason, number in tally.most_common()}

    @property
    def outcomes(self) -> dict[str, float]:
        tally = Counter(candidate.outcome for candidate in self.fair if candidate.outcome)
        return {outcome: number / len(self.fair) for outcome, number in tally.most_common()}

    @property
    def is_complete(self) -> bool:
        return len(self.draws) == self.examiner.template.parameters.size

    @property
    def capacity(self) -> int:
        """The number of different fair variants: counted if all were tried or they kept recurring, else estimated."""
        if self.is_complete or len(self.fair) < self.acceptance * len(self.draws) / 4:
            return len(self.fair)
        grids = self.examiner.template.parameters.grids
        # Parameters that only choose the layout, or that nothing uses, make no variant of that layout different.
        layouts = {candidate.layout for candidate in self.fair if candidate.layout}
        estimate = self.acceptance * sum(math.prod(len(grids[name]) for name in layout.drawn) for layout in layouts)
        estimate = min(estimate, self.acceptance * self.examiner.template.parameters.size)
        return max(len(self.fair), int(float(f"{estimate:.2g}")))

    @property
    def apart(self) -> int:
        """How many of the variants met can be handed out together with no one's answers passing for another's."""
        crowd, size = Crowd(), 0
        for candidate in self.fair:
            if not crowd.near(*candidate.as_typed, MARGIN):
                crowd.add(*candidate.as_typed)
                size += 1
        return size

    @property
    def answers(self) -> dict[tuple[str, Unit], list[float]]:
        """For each quantity asked, its keys in rising order."""
        found = defaultdict(list)
        for candidate in self.fair:
            for ask, key in zip(candidate.layout.asks if candidate.layout else (), candidate.as_typed[0], strict=True):
                found[ask.quantity, ask.unit].append(float(key))
        return {asked: sorted(keys) for asked, keys in found.items()}

    @property
    def specimens(self) -> list[Candidate]:
        """A few variants that between them show each layout and outcome."""
        kinds = {(candidate.layout, candidate.outcome): candidate for candidate in self.fair}
        return list({candidate.draw: candidate for candidate in (*self.fair[:3], *kinds.values())}.values())[:12]
