// Offer only the fields that apply. Without this script, the server passes over the others.
for (const form of document.querySelectorAll("form[data-adapts]")) {
  const adapt = () => {
    const chosen = (name) => form.elements[name].value;
    const isPlain = chosen("kind") === "remove";
    if (!isPlain && form.querySelector("[data-kinds] > [name=method]:checked")) {
      form.elements.method.value = "solve";
    }
    for (const [list, name] of [["kinds", "kind"], ["methods", "method"], ["units", "unit"]]) {
      for (const field of form.querySelectorAll(`[data-${list}]`)) {
        field.hidden = !field.dataset[list].split(" ").includes(chosen(name));
      }
    }
  };
  form.addEventListener("change", adapt);
  adapt();
}

const bar = document.querySelector("progress[data-job]");
const poll = async () => {
  const answer = await fetch(`/api/jobs/${bar.dataset.job}`).catch(() => null);
  const job = answer && (await answer.json());
  if (job && job.state !== "running") return location.reload();
  document.getElementById("step").textContent = job ? job.step : "Waiting for the server";
  if (job && job.progress !== null) bar.value = job.progress;
  else bar.removeAttribute("value");
  setTimeout(poll, 500);
};
if (bar) setTimeout(poll, 300);
