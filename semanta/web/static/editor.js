// The editor of definitions, which checks them against the data while they are typed.
import { ask } from "./server.js";

const form = document.getElementById("editor");
const verdict = document.getElementById("verdict");
const { turtle, replace } = form.elements;
let timer;
let latest = 0;

async function send(dry_run) {
  const turn = ++latest;
  const json = { turtle: turtle.value, replace: replace.checked, dry_run };
  const outcome = await ask("POST", "relations", { json }).catch((error) => error);
  const isValid = Boolean(outcome.valid);
  if (isValid && !dry_run) return location.assign(location.pathname);
  if (turn !== latest) return;
  const faults = outcome.message
    ? [outcome.message]
    : [...outcome.relations.map((each) => each.problem), ...outcome.warnings];
  verdict.className = isValid ? "notice good" : "notice error";
  verdict.textContent = isValid
    ? `Valid: ${outcome.relations.map((each) => each.name).join(", ")}.`
    : [...new Set(faults)].filter(Boolean).join(" ");
  turtle.ariaInvalid = String(!isValid);
}

function checkSoon() {
  clearTimeout(timer);
  if (turtle.value.trim()) timer = setTimeout(send, 400, true);
}

function mayReplace() {
  const isEdited = turtle.value.trim() && turtle.value !== turtle.defaultValue;
  return !isEdited || confirm("Replace what you have written in the editor?");
}

export function start() {
  document
    .getElementById("combining")
    .addEventListener("submit", (event) => mayReplace() || event.preventDefault());
  form.addEventListener("input", checkSoon);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    clearTimeout(timer);
    send(false);
  });
  for (const button of document.querySelectorAll("[data-edit]")) {
    button.addEventListener("click", () => {
      if (!mayReplace()) return;
      turtle.value = turtle.defaultValue = button.dataset.edit;
      replace.checked = "replace" in button.dataset;
      turtle.focus();
      checkSoon();
    });
  }
  checkSoon();
}
