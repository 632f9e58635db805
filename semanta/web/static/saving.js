// A picture as a PNG or SVG file, or within a report.
import { colour } from "./picture-style.js";
import { element, showFailure } from "./server.js";

const MARGIN = 20;
const CORNERS = { rectangle: [4, 45], diamond: [4, 0], hexagon: [6, 0], triangle: [3, -90] };
const DASHES = { solid: "none", dashed: "7 4", dotted: "1.5 3" };
const NOT_IN_XML = /[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g;

function svg(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

function text(owner, words, x, y, anchor = "middle") {
  const size = owner.numericStyle("font-size");
  const lines = words
    .replace(NOT_IN_XML, "\ufffd")
    .split("\n")
    .map((line, n) => svg("tspan", { x, y: y + n * size * 1.15 }, line));
  const halo = { stroke: colour("card"), "stroke-width": 4, "paint-order": "stroke" };
  return svg(
    "text",
    {
      ...halo,
      fill: owner.style("color"),
      "font-size": size,
      "text-anchor": anchor,
      opacity: owner.style("opacity"),
    },
    ...lines,
  );
}

function polygon(x, y, radius, corners, degrees, more) {
  const angle = (n) => ((degrees + (360 * n) / corners) * Math.PI) / 180;
  const points = Array.from(
    { length: corners },
    (_, n) => `${x + radius * Math.cos(angle(n))},${y + radius * Math.sin(angle(n))}`,
  );
  return svg("polygon", { points: points.join(" "), ...more });
}

function line(edge) {
  const [from, to] = [edge.sourceEndpoint(), edge.targetEndpoint()];
  const [control, turns] = [edge.controlPoints()?.[0], edge.segmentPoints() ?? []];
  const way = control
    ? `Q${control.x},${control.y} `
    : `L${turns.map((p) => `${p.x},${p.y} `).join("")}`;
  const last = control ?? turns.at(-1) ?? from;
  const heading = Math.atan2(to.y - last.y, to.x - last.x);
  const stroke = edge.style("line-color");
  const path = { d: `M${from.x},${from.y} ${way}${to.x},${to.y}`, fill: "none", stroke };
  return svg(
    "g",
    { opacity: edge.style("opacity") },
    svg("path", {
      ...path,
      "stroke-width": edge.width(),
      "stroke-dasharray": DASHES[edge.style("line-style")],
    }),
    polygon(
      to.x - 6 * Math.cos(heading),
      to.y - 6 * Math.sin(heading),
      6,
      3,
      (heading * 180) / Math.PI,
      { fill: stroke },
    ),
  );
}

function edgeLabel(edge) {
  const child = edge.data("down") ? edge.target() : edge.data("up") ? edge.source() : null;
  if (child)
    return text(edge, edge.data("text"), child.position("x") - 100, child.position("y") - 4);
  return edge.style("label")
    ? text(edge, edge.data("text"), edge.midpoint().x, edge.midpoint().y)
    : "";
}

function mark(node) {
  const [{ x, y }, radius] = [node.position(), node.width() / 2];
  const paint = {
    fill: node.style("background-color"),
    stroke: node.style("border-color"),
    "stroke-width": node.numericStyle("border-width"),
    opacity: node.style("opacity"),
  };
  const corners = CORNERS[node.style("shape")];
  const place = node.data("leaf")
    ? [x + radius + 6, y + 4, "start"]
    : node.data("root")
      ? [x - radius - 6, y + 4, "end"]
      : [x, y + radius + 16];
  const label = text(node, node.data("text"), ...place);
  return svg(
    "g",
    {},
    corners
      ? polygon(x, y, radius * 1.15, ...corners, paint)
      : svg("circle", { cx: x, cy: y, r: radius, ...paint }),
    label,
  );
}

/** A file cannot be clicked, so nothing in it is dimmed. */
function undimmed(cy, make) {
  const dimmed = cy.elements(".dim").removeClass("dim");
  const made = make(cy);
  dimmed.addClass("dim");
  return made;
}

function asPng(cy) {
  const { x1, y1, x2, y2 } = cy.elements().boundingBox();
  const corners = [
    { x: x1 - MARGIN, y: y1 - MARGIN },
    { x: x2 + MARGIN, y: y2 + MARGIN },
  ];
  const margins = cy
    .add(corners.map((position) => ({ position, data: { text: "" } })))
    .style({ opacity: 0.001 });
  const blob = cy.png({ output: "blob", full: true, scale: 2, bg: colour("card") });
  margins.remove();
  return blob;
}

function asSvg(cy) {
  const { x1, y1, w, h } = cy.elements().boundingBox();
  const frame = { x: x1 - MARGIN, y: y1 - MARGIN, width: w + 2 * MARGIN, height: h + 2 * MARGIN };
  const edges = cy.edges().filter((edge) => edge.visible());
  const whole = svg(
    "svg",
    { viewBox: Object.values(frame).join(" "), width: frame.width, "font-family": "sans-serif" },
    svg("rect", { ...frame, fill: colour("card") }),
    ...edges.map(line),
    ...edges.map(edgeLabel),
    ...cy.nodes().map(mark),
  );
  return new XMLSerializer().serializeToString(whole);
}

function save(blob, suffix) {
  const link = element("a", { href: URL.createObjectURL(blob), download: `semanta.${suffix}` });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

async function saveReport(address, cy) {
  const response = await fetch(address).catch(() => null);
  if (!response?.ok)
    return showFailure("The report could not be made. Load this page again, and retry.");
  const src = `data:image/svg+xml,${encodeURIComponent(undimmed(cy, asSvg))}`;
  const legend = cy.container().parentElement.querySelector(".legend").cloneNode(true);
  const picture = element(
    "div",
    {},
    element("img", { alt: "A picture of the answer", src }),
    legend,
  );
  save(
    new Blob([(await response.text()).replace("<!--picture-->", () => picture.outerHTML)], {
      type: "text/html",
    }),
    "html",
  );
}

/** `current` gives the picture to save. */
export function watchSaving(current) {
  const on = (selector, act) => document.querySelector(selector)?.addEventListener("click", act);
  on("[data-save=png]", () => save(undimmed(current(), asPng), "png"));
  on("[data-save=svg]", () =>
    save(new Blob([undimmed(current(), asSvg)], { type: "image/svg+xml" }), "svg"),
  );
  on("[data-report]", (event) => {
    event.preventDefault();
    saveReport(event.currentTarget.href, current());
  });
}
