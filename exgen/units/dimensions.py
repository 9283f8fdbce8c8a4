"""The dimensions of statics. Angle counts as one, so that sin(30) is an error and not a silent radian."""

from dataclasses import dataclass
from fractions import Fraction

Exponent = int | Fraction


@dataclass(frozen=True)
class Dimension:
    force: Exponent = 0
    length: Exponent = 0
    temperature: Exponent = 0
    angle: Exponent = 0

    @property
    def exponents(self) -> tuple[Exponent, ...]:
        return self.force, self.length, self.temperature, self.angle

    def __mul__(self, other: "Dimension") -> "Dimension":
        return Dimension(*(mine + theirs for mine, theirs in zip(self.exponents, other.exponents, strict=True)))

    def __truediv__(self, other: "Dimension") -> "Dimension":
        return self * other**-1

    def __pow__(self, power: Exponent) -> "Dimension":
        return Dimension(*(exponent * power for exponent in self.exponents))

    def __str__(self) -> str:
        return _NAMES.get(self) or f"a quantity in {self.spelled(('N', 'm', 'K', 'rad'))}"

    def spelled(self, bases: tuple[str, str, str, str]) -> str:
        """As a product of the given units of force, length, temperature and angle."""
        pairs = zip(bases, self.exponents, strict=True)
        return "*".join(base if power == 1 else f"{base}^{power}" for base, power in pairs if power)


NUMBER = Dimension()
FORCE = Dimension(force=1)
LENGTH = Dimension(length=1)
TEMPERATURE = Dimension(temperature=1)
ANGLE = Dimension(angle=1)
AREA = LENGTH**2
STRESS = FORCE / AREA
FORCE_PER_LENGTH = FORCE / LENGTH
MOMENT = FORCE * LENGTH
EXPANSION = TEMPERATURE**-1

_NAMES = {
    NUMBER: "a plain number",
    FORCE: "a force",
    LENGTH: "a length",
    TEMPERATURE: "a temperature change",
    ANGLE: "an angle",
    AREA: "an area",
    STRESS: "a stress or modulus",
    FORCE_PER_LENGTH: "a force per length",
    MOMENT: "a moment",
    EXPANSION: "an expansion coefficient",
}
