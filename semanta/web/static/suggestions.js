// Type-ahead, as an ARIA combobox. Choosing a node keeps its id, which tells namesakes apart.
import { ask, element } from "./server.js";

const list = element("ul", {
  id: "suggestions",
  role: "listbox",
  ariaLabel: "Suggestions",
  hidden: true,
});
let box;
let request;

function close() {
  request?.abort();
  list.hidden = true;
  box?.setAttribute("aria-expanded", "false");
  box?.removeAttribute("aria-activedescendant");
}

function choose(option) {
  box.value = option.dataset.label;
  if (option.dataset.id) box.dataset.id = option.dataset.id;
  else delete box.dataset.id;
  close();
}

function about(node) {
  const types = node.types.slice(0, 2).map((iri) =>
    iri
      .split(/[/#]/)
      .pop()
      .replace(/([a-z])([A-Z])/g, "$1 $2"),
  );
  if (node.kind !== "instance") return node.id.startsWith("tag:") ? "in documents" : node.kind;
  const alias = node.name === node.label ? [] : [`as “${node.name}”`];
  return [
    ...alias,
    ...types,
    `${node.degree.toLocaleString()} neighbour${node.degree === 1 ? "" : "s"}`,
  ].join(" · ");
}

function option(label, note, id, number) {
  const made = element("li", { id: `suggestion-${number}`, role: "option", ariaSelected: "false" });
  made.append(element("bdi", {}, label), " ", element("small", {}, note));
  Object.assign(made.dataset, { label }, id ? { id } : {});
  return made;
}

async function suggest() {
  close();
  const typed = box.value.trim();
  if (!typed) return;
  request = new AbortController();
  const query = {
    q: typed,
    limit: 8,
    ...(box.dataset.suggest ? { kind: box.dataset.suggest } : {}),
  };
  const found = await ask("GET", "suggest", { query, signal: request.signal }).catch(() => null);
  if (!found) return;
  const defined = JSON.parse(box.dataset.extra ?? "[]").filter((name) =>
    name.toLowerCase().includes(typed.toLowerCase()),
  );
  const entries = [
    ...defined.map((name) => [name, "defined here"]),
    ...found.entities.map((n) => [n.label, about(n), n.id]),
  ];
  list.replaceChildren(
    ...entries.map(([label, note, id], number) => option(label, note, id, number)),
  );
  box.closest(".field").append(list);
  list.hidden = !entries.length;
  box.setAttribute("aria-expanded", String(!list.hidden));
}

function onKey(event) {
  if (event.target !== box || event.isComposing) return;
  if (event.key === "Escape") close();
  if (list.hidden) return;
  const options = [...list.children];
  const at = options.findIndex((each) => each.ariaSelected === "true");
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step) {
    event.preventDefault();
    const next = options.at(at < 0 && step < 0 ? -1 : (at + step) % options.length);
    for (const each of options) each.ariaSelected = String(each === next);
    box.setAttribute("aria-activedescendant", next.id);
    next.scrollIntoView({ block: "nearest" });
  } else if (at >= 0 && ["Enter", "Tab"].includes(event.key)) {
    if (event.key === "Enter") event.preventDefault();
    choose(options[at]);
  }
}

export function watchSuggestions() {
  document.querySelector("main").append(list);
  document.addEventListener("focusin", ({ target }) => {
    if (!target.matches("[data-suggest]")) return;
    box = Object.assign(target, {
      role: "combobox",
      ariaAutoComplete: "list",
      ariaExpanded: "false",
    });
    box.setAttribute("aria-controls", list.id);
  });
  document.addEventListener("focusout", close);
  document.addEventListener("input", ({ target }) => {
    delete target.dataset.id;
    if (target === box) suggest();
  });
  document.addEventListener("keydown", onKey);
  list.addEventListener("mousedown", (event) => {
    event.preventDefault(); // the box keeps the focus
    const chosen = event.target.closest("[role=option]");
    if (chosen) choose(chosen);
  });
}
