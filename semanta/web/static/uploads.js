// Files that are dropped or chosen are added one by one, and each says what came of it.
import { showMappings } from "./mappings.js";
import { ask, beginWaiting, element, endWaiting } from "./server.js";

const zone = document.getElementById("drop");
const documents = new Set();
const MOST_SHOWN = 20;
// What other files refer to must be there before them.
const COMPANION = /\.(dtd|ent|mod|xsd)$/i;

async function add(file) {
  const send = (replace) =>
    ask("POST", "sources", { query: { name: file.name, replace }, body: file });
  try {
    return await send(false);
  } catch (error) {
    if (
      error.status === 409 &&
      confirm(`${file.name} is already there, and differs. Replace it?`)
    ) {
      return { ...(await send(true)), verb: "Replaced" };
    }
    throw error;
  }
}

async function addAll(files) {
  files.sort((a, b) => COMPANION.test(b.name) - COMPANION.test(a.name));
  for (const file of files) {
    const line = element("li", {}, `${file.name}: adding…`);
    document.getElementById("uploads").append(line);
    beginWaiting(`Adding ${file.name}…`);
    try {
      const { source, status, verb = "Added" } = await add(file);
      if (status?.records) documents.add(source);
      line.textContent = `${verb} ${source}.${status?.problems.length ? " See its problems below." : ""}`;
    } catch (error) {
      Object.assign(line, { textContent: error.message, className: "notice error" });
    }
  }
  endWaiting();
  const page = new DOMParser().parseFromString(
    await (await fetch(location.pathname)).text(),
    "text/html",
  );
  for (const id of ["notices", "listing"])
    document.getElementById(id)?.replaceWith(page.getElementById(id) ?? "");
  if (documents.size) await showMappings([...documents].slice(-MOST_SHOWN));
}

export function start() {
  const input = zone.querySelector("input");
  input.addEventListener("change", async () => {
    await addAll([...input.files]);
    input.value = "";
  });
  document.addEventListener("dragover", (event) => {
    event.preventDefault();
    zone.classList.add("over");
  });
  document.addEventListener("dragleave", () => zone.classList.remove("over"));
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    zone.classList.remove("over");
    addAll([...event.dataTransfer.files]);
  });
}
