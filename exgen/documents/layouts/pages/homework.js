// Keeps what is typed in this browser, and saves it as a file for `exgen grade`.
const shelf = (part) => JSON.stringify(["exgen", page.student, part.variant, part.label]);

// A browser may refuse storage altogether: the page must work without it, and say so.
function withStorage(action) {
  try {
    action(localStorage);
  } catch {
    byId("forgetful").hidden = false;
  }
}

// The apostrophe keeps a spreadsheet from running the text, and `exgen grade` takes it off again.
function csvCell(text) {
  const line = text.replace(/[\s\0-\x1f]+/g, " ").trim();
  const runs = /^[-=+@]/.test(line) && !/^(?:[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?|-)$/.test(line);
  const cell = runs ? `'${line}` : line;
  return /[",;|]/.test(cell) ? `"${cell.replace(/"/g, '""')}"` : cell;
}

function answersCsv() {
  const rows = boxes.map(({ part, input }) => [page.student, page.name, part.variant, part.label, input.value]);
  const lines = [["student", "name", "variant", "part", "answer"], ...rows].map((row) => row.map(csvCell).join(","));
  const text = `${lines.join("\r\n")}\r\n`;
  return /[^\0-\x7f]/.test(text) ? `\ufeff${text}` : text;
}

function save() {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([answersCsv()], { type: "text/csv;charset=utf-8" }));
  link.download = page.file;
  link.click();
  const sentences = [say("saved", { file: page.file })];
  for (const state of ["blank", "unreadable"]) {
    const labels = boxes.filter(({ input }) => input.closest(".box").dataset.state === state).map(({ part }) => part.label);
    if (labels.length) sentences.push(say(`saved_${state}`, { parts: labels.join(", ") }));
  }
  byId("status").textContent = sentences.join(" ");
}

function restore() {
  for (const box of boxes) {
    withStorage((storage) => (box.input.value = storage.getItem(shelf(box.part)) ?? ""));
    showReading(box);
  }
}

function changed() {
  if (byId("status").textContent) byId("status").textContent = say("save_again");
}

boxes.forEach((box, index) => {
  box.input.addEventListener("input", () => {
    withStorage((storage) => storage.setItem(shelf(box.part), box.input.value));
    showReading(box);
    changed();
  });
  box.input.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    (boxes[index + 1]?.input ?? byId("save")).focus();
  });
});
byId("save").addEventListener("click", save);
byId("clear").addEventListener("click", () => {
  if (!confirm(say("confirm_clear"))) return;
  for (const { part, input } of boxes) {
    input.value = "";
    withStorage((storage) => storage.removeItem(shelf(part)));
  }
  restore();
  byId("status").textContent = "";
});
// The same page in a second tab must not save answers that are out of date.
addEventListener("storage", restore);
restore();
