// The verdict on one answer, by the rules of exgen's grader. Bands are [low, high], edges included.
const NEAR_MISS = 3n;

const within = (number, [low, high]) => excess(number, low) >= 0n && excess(number, high) <= 0n;

function mark(text, part, { units, slips }) {
  const slip = (code) => ({ verdict: "wrong", credit: 0, code, feedback: slips[code] ?? "" });
  if (isBlank(text)) return { verdict: "blank" };
  const readings = readTyped(text, part.unit, units);
  if (readings === null) return { verdict: "unreadable" };
  if (!readings.length) return slip("dimension");
  const marks = readings.map((number) => foreseen(number, part) ?? slip(slipCode(number, part)));
  return marks.reduce((best, other) => (other.credit > best.credit ? other : best));
}

function foreseen(number, part) {
  if (within(number, part.band.map(fraction))) return { verdict: "correct", credit: 1, code: "", feedback: "" };
  const known = part.wrong.find(({ band }) => within(number, band.map(fraction)));
  return known && { ...known, verdict: known.credit ? "partial" : "wrong" };
}

function slipCode(number, part) {
  const band = part.band.map(fraction);
  const powers = Array.from({ length: 19 }, (_, index) => tenTo(index - 9));
  if (!within([0n, 1n], band) && powers.some((power) => within(times(number, power), band))) return "scale";
  const key = fraction(part.key);
  const offset = (other) => [excess(other, key), other[1] * key[1]];
  const near = band.map((edge) => times(offset(edge), [NEAR_MISS, 1n]));
  return key[0] && within(offset(number), near) ? "rounding" : "";
}
