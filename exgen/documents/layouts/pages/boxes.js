// The answer boxes: what every page does with them.
const page = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);
const say = (key, fields = {}) => page.words[key].replace(/\{(\w+)\}/g, (_, name) => fields[name]);
const boxes = page.parts.map((part) => ({ part, input: byId(`answer-${part.label}`), note: byId(`note-${part.label}`) }));

function printed(number) {
  const digits = asFloat(number).toLocaleString("en", { maximumSignificantDigits: 8, useGrouping: false });
  return digits.replace("-", "−").replace(".", page.decimal_mark);
}

function tell({ input, note }, state, text) {
  input.closest(".box").dataset.state = state;
  input.setAttribute("aria-invalid", state === "unreadable");
  note.textContent = text;
}

// Says how the answer is understood. It needs no key, and so cannot give one away.
function showReading(box) {
  const text = box.input.value;
  const readings = readTyped(text, box.part.unit, page.units)?.readings;
  if (isBlank(text)) return tell(box, "blank", "");
  if (!readings) return tell(box, "unreadable", say("retype", { example: printed([-15n, 2n]) }));
  if (!readings.length) return tell(box, "unreadable", say("other_unit"));
  const [first, second] = readings.map((reading) => `${printed(reading)}\u00a0${box.part.unit.name}`.trim());
  // In the page's own decimal mark, 1.250 leaves no doubt worth mentioning.
  const doubt = second && !text.includes(page.decimal_mark);
  return tell(box, "read", doubt ? say("read_two_ways", { first, second }) : say("read", { first }));
}

// A formula or table that is wider than the screen scrolls by itself, so a keyboard must be able to reach it.
const scrollers = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    if (target.scrollWidth > target.clientWidth) target.tabIndex = 0;
    else target.removeAttribute("tabindex");
  }
});
for (const block of document.querySelectorAll(".prose > div > *, .solution section > :not(h3)")) scrollers.observe(block);
