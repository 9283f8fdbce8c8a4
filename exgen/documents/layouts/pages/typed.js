// What a student typed, as exact fractions. The text is matched against patterns and never evaluated.
// This reads less than exgen's grader does, but whatever it reads, it reads in the same way.

// A fraction is [numerator, denominator] in BigInt, with a positive denominator.
const fraction = (text) => `${text}/1`.split("/", 2).map(BigInt);
const times = ([a, b], [c, d]) => [a * c, b * d];
const raised = ([a, b], power) => (power < 0 ? raised([b, a], -power) : [a ** BigInt(power), b ** BigInt(power)]);
const excess = ([a, b], [c, d]) => a * d - c * b;
const tenTo = (power) => raised([10n, 1n], power);

// For printing and for rough comparisons, never for a band.
function asFloat([numerator, denominator]) {
  const places = String(denominator).length + 17;
  return Number(`${(numerator * 10n ** BigInt(places)) / denominator}e-${places}`);
}

const NAME = /^(?!c\b|.*(?:tens|comp).*=)[a-zα-ω][\w{}]{0,8} ?= ?/i;
const NUMBER = new RegExp(
  "^(?<sign>[-+]?) ?(?<digits>[0-9]+(?:[.,' ][0-9]+)*[.,]?|[.,][0-9]+)" +
    "(?:(?:[eE]| ?[*x×·] ?10\\^)(?<exponent>[-+]?[0-9]{1,2})| ?/ ?(?<divisor>[0-9]+(?:[.,][0-9]+)?))?(?<rest>.*)$",
);
const WHOLE = /^(?:[0-9]*|[1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\1[0-9]{3})*)$/;
const DECIMALS = /^(?:[0-9]*|(?:[0-9]{3} )+[0-9]{1,3})$/;
const SENSE = /(?:^| | ?(?<bracket>\())(?:in )?(?:(?<pull>t|tension|tensile)|c|compression|compressive)(?<end>\)?)$/i;
const TERM = /^(?<joint>[*·/])(?<name>[°%]$|[A-Za-zμ]+)(?:\^?(?<power>[2-4]))?$/;

const withHyphens = (text) => text.replace(/[−–—]/g, "-");
const isBlank = (text) => /^[- ]*$/.test(withHyphens(text));

// Null if the text must be retyped. `readings` are in the unit asked for, the smaller first: 1,250 has two. None at
// all means a unit of another dimension. `conversion` is the factor by which a typed unit changed the number.
function readTyped(typed, asked, units) {
  const match = typed.length <= 60 && NUMBER.exec(normalised(typed).replace(NAME, ""));
  if (!match) return null;
  const { sign, digits, exponent = "0", divisor = "1", rest } = match.groups;
  const sense = asked.has_sense ? SENSE.exec(rest) : null;
  if (sense && (sign === (sense.groups.pull ? "-" : "+") || !sense.groups.bracket !== !sense.groups.end)) return null;
  // In "35.552," and "35, T" the last mark may be a decimal mark or mere punctuation.
  if (/[.,]$/.test(digits) && (sense || !/^[0-9]+.$/.test(digits))) return null;
  const spelled = rest.slice(0, sense?.index).replace(/^ /, "");
  // A count may be typed as "2 degrees", which is no angle.
  if (spelled && !asked.name) return null;
  const unit = spelled ? readUnit(spelled, units) : { size: fraction(asked.size), dimension: asked.dimension };
  const numbers = readNumbers(digits, divisor);
  if (!unit || !numbers.length) return null;
  if (unit.dimension.some((power, index) => power !== asked.dimension[index])) return { readings: [] };
  const negative = sign === "-" || (sense && !sense.groups.pull);
  const conversion = times(unit.size, raised(fraction(asked.size), -1));
  const factor = [[negative ? -1n : 1n, 1n], tenTo(Number(exponent)), conversion].reduce(times);
  return { readings: numbers.map((number) => times(number, factor)), conversion };
}

function normalised(text) {
  const powers = text.replace(/º/g, "°").replace(/[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+/g, "^$&");
  return withHyphens(powers.normalize("NFKC")).replace(/[ \t]+/g, " ").replace(/^ | $/g, "");
}

function readUnit(text, units) {
  const terms = `*${text}`.split(/(?=[*·/])/).map((term) => TERM.exec(term)?.groups);
  if (terms.length > 3 || terms.includes(undefined)) return null;
  let size = [1n, 1n];
  let dimension = [0, 0, 0, 0];
  for (const { joint, name, power = 1 } of terms) {
    const known = units[name.toLowerCase()];
    if (!known?.size) return null;
    const signed = joint === "/" ? -power : Number(power);
    size = times(size, raised(fraction(known.size), signed));
    dimension = dimension.map((sum, index) => sum + signed * known.dimension[index]);
  }
  return { size, dimension };
}

// Each way to read the marks: one of them as the decimal mark, another as grouping by thousands.
function readNumbers(digits, divisor) {
  const pairs = [...".,"].map((mark) => [readDigits(digits, mark), readDigits(divisor, mark)]);
  const found = pairs.filter(([above, below]) => above && below?.[0]).map(([a, b]) => times(a, raised(b, -1)));
  if (found.length < 2) return found;
  const difference = excess(...found);
  return difference === 0n ? [found[0]] : difference < 0n ? found : found.reverse();
}

function readDigits(digits, mark) {
  const [whole, decimals = "", ...more] = digits.split(mark);
  if (more.length || !WHOLE.test(whole) || !DECIMALS.test(decimals)) return null;
  const [before, after] = [whole, decimals].map((part) => part.replace(/[^0-9]/g, ""));
  return times([BigInt(before + after), 1n], tenTo(-after.length));
}
