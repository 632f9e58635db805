// A picture beside its list. Choosing in either shows in both.
import { go } from "./forms.js";
import { elementsOf, spread } from "./picture-layout.js";
import { styleOf } from "./picture-style.js";
import { watchSaving } from "./saving.js";
import cytoscape from "./vendor/cytoscape.js";

const MOST_NAMED_EDGES = 14;
const LARGEST_FIT = 1.15;

function fit(cy) {
  cy.fit(undefined, 18);
  if (cy.zoom() > LARGEST_FIT) cy.zoom(LARGEST_FIT).center();
}

/** Lights an item of the list and its part of the picture, and dims the rest. */
function light(cy, area, item) {
  for (const each of area.querySelectorAll("[data-item]")) {
    each.classList.toggle("chosen", each === item);
    each.querySelector(".choose")?.setAttribute("aria-pressed", String(each === item));
  }
  const edges = cy.edges().filter((edge) => edge.data("groups").includes(item?.id));
  const own = edges.union(edges.connectedNodes());
  cy.elements().removeClass("lit dim");
  if (own.length) own.addClass("lit").absoluteComplement().addClass("dim");
}

function followList(cy, area) {
  const choose = (item) => {
    light(cy, area, item);
    history.replaceState(
      null,
      "",
      item ? `#${encodeURIComponent(item.id)}` : location.search || location.pathname,
    );
  };
  area.addEventListener("click", ({ target }) => {
    const item = target.closest("[data-item]");
    if (item && !target.closest("a, label, [data-write]")) {
      choose(target.closest(".choose") && item.matches(".chosen") ? null : item);
    }
  });
  const named = [...area.querySelectorAll("[data-item]")].find(
    (item) => `#${encodeURIComponent(item.id)}` === location.hash,
  );
  // Where the whole would be a tangle, the first item is lit to begin with.
  light(
    cy,
    area,
    named ?? (area.querySelector(".picture.columns, .lead") && area.querySelector("[data-item]")),
  );
  return choose;
}

function followPicture(cy, figure, area, choose) {
  const boxOf = (node) =>
    [...area.querySelectorAll("[name=keep]")].find((box) => box.value === node.data("key"));
  const showPicked = () =>
    cy.nodes("[?pick]").forEach((node) => void node.toggleClass("picked", boxOf(node).checked));
  area.addEventListener("change", showPicked);
  showPicked();
  cy.on("tap", "edge", ({ target }) => {
    const joins = (step) =>
      JSON.parse(step.dataset.ends).every((id) => target.data("keys").includes(id));
    const steps = [...area.querySelectorAll("[data-ends]")].filter(joins);
    const step =
      steps.find((each) => each.closest(".chosen")) ??
      steps[0] ??
      area.querySelector(".match .step, :scope > div > .step");
    if (!step) return;
    step.open = true;
    choose(step.closest("[data-item]"));
    step.scrollIntoView({ block: "nearest" });
  });
  cy.on("tap", "node[?pick]", ({ target }) => boxOf(target).click());
  cy.on("onetap", "node[^pick]", ({ target }) => {
    const items = [
      `item-${target.data("key")}`,
      ...target.connectedEdges().map((edge) => edge.data("groups")[0]),
    ];
    const item = items.map((id) => document.getElementById(id)).find(Boolean);
    choose(item);
    item?.scrollIntoView({ block: "nearest" });
  });
  cy.on("dbltap", "node[^pick]", ({ target }) => {
    const key = target.data("key");
    const expansion = [...area.querySelectorAll("[data-expands]")].find(
      (link) => link.dataset.expands === key,
    );
    if (expansion) go(expansion.href);
    else if (!("expandable" in figure.dataset))
      go(`${document.documentElement.dataset.root}/entity?${new URLSearchParams({ name: key })}`);
  });
  cy.on("tap", ({ target }) => target === cy && choose(null));
  cy.on("mouseover mouseout", "node, edge", ({ target, type }) => {
    target.toggleClass("hovered", type === "mouseover");
    cy.container().title = type === "mouseover" ? target.data("label") : "";
  });
}

function draw(figure) {
  const drawing = JSON.parse(figure.dataset.picture);
  const area = figure.closest(".split");
  const cy = cytoscape({
    container: figure.querySelector(".canvas"),
    elements: elementsOf(drawing),
    style: styleOf(drawing.layout),
    layout: { name: "preset" },
    autounselectify: true,
    boxSelectionEnabled: false,
    userZoomingEnabled: false, // the wheel is for the page
  });
  if (drawing.layout === "free") spread(cy);
  cy.edges().toggleClass(
    "named",
    drawing.edges.length <= (drawing.layout === "free" ? MOST_NAMED_EDGES : 6),
  );
  followPicture(cy, figure, area, followList(cy, area));
  for (const button of figure.querySelectorAll("[data-zoom]")) {
    const centre = () => ({ x: cy.width() / 2, y: cy.height() / 2 });
    const { zoom } = button.dataset;
    button.onclick = () =>
      zoom === "fit" ? fit(cy) : cy.zoom({ level: cy.zoom() * zoom, renderedPosition: centre() });
  }
  // The frame is as tall as the picture needs at the width that it has.
  const { w, h } = cy.elements().boundingBox();
  cy.container().style.height = `${Math.max(h * Math.min(cy.width() / w, LARGEST_FIT) + 50, 200)}px`;
  new ResizeObserver(() => fit(cy.resize())).observe(cy.container());
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () =>
    cy.style(styleOf(drawing.layout)),
  );
  fit(cy.resize());
  return (figure.cy = cy);
}

export function start() {
  const pictures = [...document.querySelectorAll("[data-picture]")].map(draw);
  let current = pictures[0];
  for (const cy of pictures) cy.on("tapstart", () => (current = cy));
  watchSaving(() => current);
}
