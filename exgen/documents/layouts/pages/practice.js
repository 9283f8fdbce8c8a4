// Checks answers, and uncovers the worked solution.
function check(box) {
  const { verdict, feedback } = mark(box.input.value, box.part, page);
  if (verdict === "blank" || verdict === "unreadable") showReading(box);
  // Credit is left to `exgen grade`, which also follows an error from one part into the next.
  else tell(box, verdict, `${say(verdict === "correct" ? "correct" : "not_correct")} ${feedback}`.trim());
  return verdict;
}

for (const box of boxes) {
  box.input.addEventListener("input", () => {
    showReading(box);
    byId("status").textContent = "";
  });
}

function checkAll() {
  const correct = boxes.map(check).filter((verdict) => verdict === "correct").length;
  byId("status").textContent = say("tally", { correct, parts: boxes.length });
}
byId("check").addEventListener("click", checkAll);
for (const { input } of boxes) input.addEventListener("keydown", (event) => event.key === "Enter" && checkAll());

const steps = [...document.querySelectorAll(".solution > section")];

function offerNextStep() {
  const number = steps.findIndex((step) => step.hidden) + 1;
  byId("step").textContent = say("next_step", { number, steps: steps.length });
  byId("step").hidden = byId("all-steps").hidden = !number;
  byId("again")?.toggleAttribute("hidden", number > 0);
}

function uncover(count) {
  const fresh = steps.filter((step) => step.hidden).slice(0, count);
  for (const step of fresh) step.hidden = false;
  offerNextStep();
  const heading = fresh[0].querySelector("h3");
  heading.tabIndex = -1;
  heading.focus({ preventScroll: true });
  heading.scrollIntoView();
}

if (steps.length) {
  for (const step of steps) step.hidden = true;
  offerNextStep();
  byId("steps").hidden = false;
  byId("step").addEventListener("click", () => uncover(1));
  byId("all-steps").addEventListener("click", () => uncover(steps.length));
}
