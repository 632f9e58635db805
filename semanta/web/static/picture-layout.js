// From what the server says of a picture to Cytoscape's elements, and where they go.
const CLEARANCE = 34;
const FARTHEST = 4; // so a long chain curls up, and need not be drawn small
const APART = 2; // how many steps apart unconnected nodes are drawn

/** In lines of about `width` characters, and at most `most` of them. */
export function wrapped(text, width, most) {
  if (most === 1)
    return [...text].length > width ? `${[...text].slice(0, width - 1).join("")}…` : text;
  const lines = [];
  for (const word of text.match(new RegExp(`[^\\s/-]{1,${width + 4}}[/-]?\\s*|[/-]\\s*`, "gu")) ??
    []) {
    if (lines.length && (lines.at(-1) + word).trimEnd().length <= width)
      lines[lines.length - 1] += word;
    else lines.push(word);
  }
  return (
    lines
      .slice(0, most)
      .map((line) => line.trimEnd())
      .join("\n") + (lines.length > most ? "…" : "")
  );
}

function nodeText(node, layout) {
  const label = node.leaf
    ? wrapped(node.label, 32, 1)
    : wrapped(node.label, 18, layout === "tree" ? 2 : 3);
  return (
    label +
    (node.hidden ? `  +${node.hidden.toLocaleString()}` : "") +
    (node.note ? `\n(${wrapped(node.note, 18, 1)})` : "")
  );
}

/** An edge bends if it would otherwise run through a node, and so seem to end there. */
function bendOf(from, to, nodes) {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const length = Math.hypot(dx, dy);
  const isInTheWay = (node) => {
    const along = ((node.x - from.x) * dx + (node.y - from.y) * dy) / length;
    const across = ((node.x - from.x) * dy - (node.y - from.y) * dx) / length;
    return along > CLEARANCE && along < length - CLEARANCE && Math.abs(across) < CLEARANCE / 2;
  };
  return nodes.some(isInTheWay) ? { bend: dx > 0 ? -90 : 90 } : {};
}

export function elementsOf({ layout, nodes, edges }) {
  // Ids are numbers, so that no text of the data ever reaches a selector.
  const numbers = new Map(nodes.map((node, number) => [node.id, number]));
  const turn = (number) => (2 * Math.PI * number) / nodes.length;
  return [
    ...nodes.map((node, number) => ({
      data: { ...node, id: `n${number}`, key: node.id, text: nodeText(node, layout) },
      position:
        layout === "free"
          ? { x: -250 * Math.cos(turn(number)), y: 200 * Math.sin(turn(number)) }
          : { x: node.x, y: node.y },
      grabbable: !(layout === "columns" && node.end),
    })),
    ...edges.map((edge) => {
      const [from, to] = [edge.source, edge.target].map((id) => nodes[numbers.get(id)]);
      const isBranch = layout === "tree" && !edge.aside;
      const shape = isBranch
        ? { down: from.x < to.x, up: from.x > to.x }
        : layout === "free"
          ? {}
          : bendOf(from, to, nodes);
      const text =
        (shape.up && edge.label ? "← " : "") +
        (edge.doubtful ? "? " : "") +
        (isBranch ? wrapped(edge.label, 24, 1) : wrapped(edge.label, 16, 2));
      const ends = {
        source: `n${numbers.get(edge.source)}`,
        target: `n${numbers.get(edge.target)}`,
      };
      return { data: { ...edge, ...shape, ...ends, text, keys: [edge.source, edge.target] } };
    }),
  ];
}

/** Moves the nodes until the distances in the picture are like those in the graph (stress majorisation). */
export function spread(cy) {
  const nodes = cy.nodes().toArray();
  const hops = cy.elements().floydWarshall();
  const crowding = Math.min(Math.max(cy.edges().length / nodes.length, 1), 2);
  const wanted = nodes.map((a) =>
    nodes.map(
      (b) =>
        185 *
        Math.sqrt(crowding) *
        (Number.isFinite(hops.distance(a, b)) ? Math.min(hops.distance(a, b), FARTHEST) : APART),
    ),
  );
  const places = nodes.map((node) => ({ ...node.position() }));
  for (let round = 0; round < 400; round++) {
    places.forEach((own, i) => {
      let [x, y, total] = [0, 0, 0];
      places.forEach((other, j) => {
        if (i === j) return;
        const [weight, apart] = [
          wanted[i][j] ** -2,
          Math.hypot(own.x - other.x, own.y - other.y) || 1,
        ];
        x += weight * (other.x + (wanted[i][j] * (own.x - other.x)) / apart);
        y += weight * (other.y + (wanted[i][j] * (own.y - other.y)) / apart);
        total += weight;
      });
      if (total) Object.assign(own, { x: x / total, y: y / total });
    });
  }
  // It is turned so that it fits a wide frame at the largest size.
  const turned = (angle) =>
    places.map(({ x, y }) => ({
      x: x * Math.cos(angle) - y * Math.sin(angle),
      y: x * Math.sin(angle) + y * Math.cos(angle),
    }));
  const extent = (points, axis) =>
    Math.max(...points.map((p) => p[axis])) - Math.min(...points.map((p) => p[axis]));
  const size = (points) =>
    Math.max(extent(points, "x"), 1.5 * extent(points, "y"), 700) + extent(points, "y") / 10;
  const [best] = Array.from({ length: 18 }, (_, n) =>
    turned((n * Math.PI) / 18 - Math.PI / 2),
  ).sort((a, b) => size(a) - size(b));
  nodes.forEach((node, i) => node.position(best[i]));
}
