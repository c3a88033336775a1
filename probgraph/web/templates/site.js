const valueOf = (input) => (input.type === "checkbox" && !input.checked ? "" : input.value);
const isTouched = (input) => valueOf(input) !== (input.dataset.usual ?? "");

// Hide the fields that do not apply, unless they were set: those stay, and are marked.
// Without this script, the answer says which fields it did not use.
for (const form of document.querySelectorAll("form[data-adapts]")) {
  const adapt = () => {
    for (const [list, name] of [["kinds", "kind"], ["methods", "method"], ["units", "unit"]]) {
      const chosen = form.elements[name]?.value;
      for (const label of chosen === undefined ? [] : form.querySelectorAll(`[data-${list}]`)) {
        const input = label.querySelector("input, select");
        const applies = label.dataset[list].split(" ").includes(chosen);
        label.hidden = input.disabled = !applies && !isTouched(input);
        label.classList.toggle("unused", !applies && valueOf(input) !== "");
      }
    }
    for (const fold of form.querySelectorAll("details[data-counts]")) {
      const inputs = [...fold.querySelectorAll("input:not([type=radio]), select, textarea")];
      const choices = [...fold.querySelectorAll("[type=radio]:checked")];
      const isUnusual = (choice) => choice !== form.elements[choice.name][0];
      const count = inputs.filter(isTouched).length + choices.filter(isUnusual).length;
      fold.firstElementChild.dataset.set = count ? ` (${count} set)` : "";
    }
  };
  form.addEventListener("change", adapt);
  addEventListener("pageshow", adapt);
}

for (const input of document.querySelectorAll("input[data-most]")) {
  input.addEventListener("change", () => {
    const size = [...input.files].reduce((sum, file) => sum + file.size, 0);
    input.setCustomValidity(size > input.dataset.most ? input.dataset.tooLarge : "");
    input.reportValidity();
  });
}

// Show what a choice on a sheet stands for: a column, a row, or all cells from one on.
for (const sheet of document.querySelectorAll("table.sheet")) {
  sheet.addEventListener("change", ({ target }) => {
    const chosen = target.closest("th, td");
    const [row, column] = [chosen.parentElement.rowIndex, chosen.cellIndex];
    for (const cell of sheet.querySelectorAll("tbody td")) {
      const [down, across] = [cell.parentElement.rowIndex, cell.cellIndex];
      const inGrid = down >= row && across >= column;
      cell.classList.toggle("pointed", row === 0 ? across === column : column === 0 ? down === row : inGrid);
    }
    const what = row === 0 ? "Column" : column === 0 ? "Row" : "The cells from";
    const said = document.getElementById("pointed");
    if (said) said.textContent = `${what} ${target.value}${row && column ? " on are" : " has"}:`;
  });
}

for (const time of document.querySelectorAll("time")) {
  const style = { dateStyle: "medium", timeStyle: "short" };
  time.textContent = new Date(time.dateTime).toLocaleString(undefined, style);
}

// The places of an event are shown at a glance, and then again as a search has found them.
const places = document.querySelector("[data-refined]");
const refine = async () => {
  const said = document.getElementById("refining");
  said.textContent = "Working out each place";
  const answer = await fetch(places.dataset.refined).catch(() => null);
  const text = answer?.ok ? await answer.text() : "";
  const refined = new DOMParser().parseFromString(text, "text/html").getElementById("places");
  said.textContent = refined ? "Worked out." : "The server is busy. Reload this page to try again.";
  if (!refined) return;
  const focused = document.activeElement?.id;
  places.replaceWith(refined);
  if (focused) document.getElementById(focused)?.focus();
};
if (places) refine();

const bar = document.querySelector("progress[data-job]");
const poll = async () => {
  const answer = await fetch(`/api/jobs/${bar.dataset.job}`).catch(() => null);
  const job = answer && (await answer.json());
  if (job && job.state !== "running") return location.replace(location.href);
  document.getElementById("step").textContent = job ? job.step : "Waiting for the server";
  if (job) document.getElementById("seconds").textContent = job.seconds;
  if (job && job.progress !== null) bar.value = job.progress;
  else bar.removeAttribute("value");
  setTimeout(poll, 500);
};
if (bar) setTimeout(poll, 300);
