"""A set, indexed for reading many files against it."""

import re
from functools import cached_property

from exgen.errors import ExgenError
from exgen.homework.roster import Directory
from exgen.homework.stored import StoredSet, Variant

OTHER_SET = "Check that these answers belong to this set."
# Canvas runs the next paragraph straight on, so nothing need follow the id.
VARIANT_ID = re.compile(r"(?<![A-Z-])[BCDFGHJKMNPQRTVWXZ]{3}-[BCDFGHJKMNPQRTVWXZ234679]{5}", re.IGNORECASE)


class Issued:
    def __init__(self, stored: StoredSet) -> None:
        self.stored = stored
        self.labels = stored.labels
        self.directory = Directory(stored.students)
        self.dealt = {assignment.student: stored.variants_of(assignment) for assignment in stored.assignments}
        self._problems = {name: index for index, problem in enumerate(stored.problems) for name in problem.variants}

    @cached_property
    def units(self) -> dict[str, set[str]]:
        """By part label."""
        units: dict[str, set[str]] = {label: set() for label in self.labels}
        for problem in self.stored.problems:
            for variant in problem.variants.values():
                for part in variant.parts:
                    units[part.label].add(part.unit)
        return units

    def variant(self, name: str) -> tuple[int, Variant]:
        """The index of its problem, and the variant."""
        name = name.upper()
        if name in self._problems:
            return self._problems[name], self.stored.problems[self._problems[name]].variants[name]
        if name.startswith(self.stored.tag):
            raise ExgenError(f"the set has no variant {name}", "Check the id, and that this is the set's newest copy.")
        raise ExgenError(f"variant {name} is from another set", OTHER_SET)


def problem_of(label: str) -> int:
    """The index of the problem that has this part."""
    return int(re.sub("[a-z]", "", label)) - 1
