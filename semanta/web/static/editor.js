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
  const isValid = !(outcome instanceof Error);
  if (isValid && !dry_run) return location.assign(location.pathname);
  if (turn !== latest) return;
  verdict.className = isValid ? "notice good" : "notice error";
  verdict.textContent = isValid ? `Valid: ${outcome.relations.map((each) => each.name).join(", ")}.` : outcome.message;
  turtle.ariaInvalid = String(!isValid);
}

function checkSoon() {
  clearTimeout(timer);
  if (turtle.value.trim()) timer = setTimeout(send, 400, true);
}

export function start() {
  form.addEventListener("input", checkSoon);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    clearTimeout(timer);
    send(false);
  });
  for (const button of document.querySelectorAll("[data-edit]")) {
    button.addEventListener("click", () => {
      const isEdited = turtle.value.trim() && turtle.value !== turtle.defaultValue;
      if (isEdited && !confirm("Replace what you have written in the editor?")) return;
      turtle.value = turtle.defaultValue = button.dataset.edit;
      replace.checked = "replace" in button.dataset;
      turtle.focus();
      checkSoon();
    });
  }
  checkSoon();
}
