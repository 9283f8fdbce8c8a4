// The verdict on one answer, by the rules of exgen's grader. Bands are [low, high], edges included.
const within = (number, [low, high]) => excess(number, fraction(low)) >= 0n && excess(number, fraction(high)) <= 0n;

function mark(text, part, { units, slips, decimal_mark }) {
  const slip = (code) => ({ verdict: "wrong", credit: 0, code, feedback: slips[code] ?? "" });
  if (isBlank(text)) return { verdict: "blank" };
  const typed = readTyped(text, part.unit, units);
  if (typed === null) return { verdict: "unreadable" };
  if (!typed.readings.length) return slip("dimension");
  const marks = typed.readings.map((number) => rightInSize(number, part) ?? slip(slipCode(number, typed, part)));
  const best = marks.reduce((first, second) => (second.credit > first.credit ? second : first));
  if (best.verdict === "correct" || best.code === "sign") return best;
  const doubt = text.includes(",") || decimal_mark === ",";
  return foreseen(doubt ? nearest(typed.readings, part) : typed.readings[0], part.misconceived) ?? best;
}

function rightInSize(number, part) {
  return within(number, part.band) ? { verdict: "correct", credit: 1, feedback: "" } : foreseen(number, part.flipped);
}

function foreseen(number, wrongAnswers) {
  const known = wrongAnswers.find(({ band }) => within(number, band));
  return known && { ...known, verdict: known.credit ? "partial" : "wrong" };
}

function slipCode(number, { conversion }, part) {
  const factors = part.scales.length ? [...part.scales.map(fraction), raised(conversion, -1)] : [];
  if (factors.some((factor) => within(times(number, factor), part.band))) return "scale";
  return part.rounded.some((band) => within(number, band)) ? "rounding" : "";
}

function nearest(readings, part) {
  const distance = (number) => Math.abs(Math.log(Math.abs(asFloat(number) / asFloat(fraction(part.key)))));
  return readings.reduce((first, second) => (distance(second) < distance(first) ? second : first));
}
