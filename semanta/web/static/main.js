// Each module adds one behaviour to a page that is whole without it. Data is only ever set as text.
import { watchForms } from "./forms.js";
import { watchProofs } from "./proofs.js";
import { watchSuggestions } from "./suggestions.js";
import { watchWrites } from "./writes.js";

watchForms();
watchProofs();
watchSuggestions();
watchWrites();

const optional = {
  "[data-picture]": "./picture.js",
  "#drop": "./uploads.js",
  "#mappings": "./mappings.js",
  "#editor": "./editor.js",
};
await Promise.all(
  Object.entries(optional)
    .filter(([selector]) => document.querySelector(selector))
    .map(async ([, module]) => (await import(module)).start()),
);
document.body.dataset.ready = "";
