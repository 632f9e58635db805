// Correcting how files are read. Each change is saved, and the server words the sentences anew.
import { ask, beginWaiting, endWaiting, root, showFailure } from "./server.js";

const holder = document.getElementById("mappings");
let address = location.href;
let queue = Promise.resolve();

async function refresh() {
  const page = new DOMParser().parseFromString(await (await fetch(address)).text(), "text/html");
  const focused = holder.contains(document.activeElement) ? document.activeElement : null;
  const shape = focused?.closest("[data-shape]")?.dataset.shape;
  holder.replaceChildren(...(page.getElementById("mappings")?.children ?? []));
  for (const selector of ["#notices", "main > .outcome"]) {
    const fresh = page.querySelector(selector);
    if (fresh) document.querySelector(selector)?.replaceWith(fresh);
  }
  if (focused)
    (document.getElementById(focused.id) ?? document.getElementById(shape))?.focus({
      preventScroll: true,
    });
}

/** Shows how these sources are read, on a page that is about something else. */
export function showMappings(sources) {
  const query = new URLSearchParams(sources.map((each) => ["source", each]));
  address = new URL(`${root}/mappings?${query}`, location.href);
  return refresh();
}

/** Changes are sent in turn, each when the page shows what the one before has done. */
function change(control, send) {
  const { shape } = control.closest("[data-shape]").dataset;
  queue = queue.then(async () => {
    beginWaiting("Reading the files again…");
    const card = holder.querySelector(`[data-shape="${CSS.escape(shape)}"]`);
    let failure;
    try {
      await send(shape, JSON.parse(card.dataset.rules));
    } catch (error) {
      failure = error;
    }
    await refresh().catch((error) => (failure ??= error));
    if (failure) showFailure(failure.message);
    else endWaiting();
  });
}

const correct = (shape, mapping) => ask("POST", "mappings", { json: { shape, mapping } });

function changeRule(control, at, changed) {
  change(control, (shape, rules) => {
    const facts = rules.map(({ why, ...rule }, n) =>
      n === Number(at) ? { ...rule, ...changed(rule) } : rule,
    );
    return correct(shape, { facts });
  });
}

export function start() {
  holder.addEventListener("change", ({ target }) => {
    const { value, dataset } = target;
    if ("field" in dataset) {
      const field = dataset.format ? { is: dataset.meaning, [dataset.format]: value } : value;
      change(target, (shape) => correct(shape, { fields: { [dataset.field]: field } }));
    } else {
      // The old word was for the old kind. Without a kind or a word, nothing has a direction.
      const rule = { kind: value, word: "", directed: value !== "other" };
      changeRule(target, dataset.kind, () => rule);
    }
  });
  holder.addEventListener("click", ({ target }) => {
    const button = target.closest("button");
    if (button?.dataset.swap)
      changeRule(button, button.dataset.swap, (rule) => ({
        subject: rule.object,
        object: rule.subject,
      }));
    if (button?.dataset.reset && confirm(button.dataset.reset))
      change(button, (shape) => ask("DELETE", "mappings", { query: { shape } }));
  });
}
