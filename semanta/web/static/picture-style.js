// How a picture looks. Kinds differ by shape and layers by stroke, so colour is never the only sign.
export const SHAPES = {
  instance: "ellipse",
  record: "rectangle",
  value: "diamond",
  class: "hexagon",
  property: "triangle",
};
export const STROKES = { object: "solid", document: "dashed", class: "dotted" };

export function colour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

export function styleOf(layout) {
  const backed = {
    "text-background-color": colour("card"),
    "text-background-opacity": 0.9,
    "text-background-padding": 2,
  };
  const font = { "font-family": "system-ui, sans-serif", "text-wrap": "wrap" };
  const rules = {
    node: {
      ...font,
      ...backed,
      label: "data(text)",
      color: colour("text"),
      "font-size": 13,
      width: 20,
      height: 20,
      "text-valign": "bottom",
      "text-margin-y": 5,
      "text-events": "yes",
    },
    "node[?end]": {
      width: 26,
      height: 26,
      "border-width": 3,
      "border-color": colour("text"),
      "font-weight": "bold",
    },
    "node[?leaf]": {
      "text-valign": "center",
      "text-halign": "right",
      "text-margin-x": 6,
      "text-margin-y": 0,
    },
    "node[?root]": {
      "text-valign": "center",
      "text-halign": "left",
      "text-margin-x": -6,
      "text-margin-y": 0,
    },
    "node.picked": { "border-width": 5, "border-color": colour("lit") },
    edge: {
      ...font,
      ...backed,
      color: colour("faint"),
      "font-size": 11.5,
      width: 1.5,
      "curve-style": "straight",
      "target-arrow-shape": "triangle",
      "line-dash-pattern": [7, 4],
      "overlay-padding": 8,
    },
    "edge[bend]": {
      "curve-style": "unbundled-bezier",
      "control-point-distances": "data(bend)",
      "control-point-weights": 0.5,
    },
    "edge.named, edge.lit, edge.hovered": layout === "tree" ? {} : { label: "data(text)" },
    ".dim": { opacity: 0.35 },
    "edge[?aside]": { display: "none" },
    "edge.lit": { display: "element", width: 3, color: colour("text"), opacity: 1, "z-index": 2 },
    "node.lit": { "z-index": 2 },
    "edge.hovered": { opacity: 1, "z-index": 3 },
  };
  if (layout === "tree") {
    // A label goes by the child, where the edges of one parent have drawn apart.
    const elbow = { "curve-style": "round-taxi", "taxi-direction": "horizontal", "taxi-radius": 8 };
    rules["edge[?down]"] = {
      ...elbow,
      "taxi-turn": 85,
      "target-label": "data(text)",
      "target-text-offset": 90,
    };
    rules["edge[?up]"] = {
      ...elbow,
      "taxi-turn": -85,
      "source-label": "data(text)",
      "source-text-offset": 90,
    };
    rules["edge[?aside].hovered"] = { label: "data(text)" };
  }
  for (const [kind, shape] of Object.entries(SHAPES)) {
    rules[`node[kind = "${kind}"]`] = { shape, "background-color": colour(kind) };
  }
  for (const [layer, stroke] of Object.entries(STROKES)) {
    const line = colour(`${layer}-layer`);
    rules[`edge[layer = "${layer}"]`] = {
      "line-style": stroke,
      "line-color": line,
      "target-arrow-color": line,
    };
  }
  const faint = colour("faint");
  rules["edge[?weak]"] = { width: 1, "line-color": faint, "target-arrow-color": faint };
  rules["edge[?undirected]"] = { "target-arrow-shape": "none" };
  return Object.entries(rules).map(([selector, style]) => ({ selector, style }));
}
