// Forms ask by going to an address, so that every answer can be shared and Back works.
import { beginWaiting, endWaiting } from "./server.js";

const WAITING = "Searching… Press Escape to stop waiting.";
// These come in pairs, so an empty one must keep its place.
const PAIRED = { worth: "domain", value: "property", way: "member" };

export function go(address) {
  beginWaiting(WAITING);
  location.assign(address);
}

function addressOf(form) {
  const query = new URLSearchParams();
  let wasSent = false;
  for (const field of form.elements) {
    if (!field.name || (field.type === "checkbox" && !field.checked)) continue;
    const value = field.dataset.id ?? field.value;
    const isSent = field.name in PAIRED ? wasSent : Boolean(value.trim());
    if (isSent) query.append(field.name, value);
    wasSent = isSent;
  }
  return `${form.getAttribute("action")}?${query}`;
}

export function watchForms() {
  document.addEventListener("submit", (event) => {
    if (
      event.defaultPrevented ||
      event.target.method !== "get" ||
      !event.target.getAttribute("action")
    )
      return;
    event.preventDefault();
    go(addressOf(event.target));
  });
  document.addEventListener("click", (event) => {
    const more = event.target.closest("[data-more]");
    if (more) {
      const template = more.previousElementSibling;
      template.before(template.content.cloneNode(true));
      template.previousElementSibling.querySelector("input").focus();
    }
    const link = event.target.closest("a[href]:not([download], [rel], [href^='#'])");
    if (link?.matches("[data-keeps]")) {
      const address = new URL(link.href);
      address.searchParams.delete("chosen");
      for (const box of document.querySelectorAll("[name=keep]:checked"))
        address.searchParams.append("chosen", box.value);
      link.href = address;
    }
    if (link && !(event.ctrlKey || event.metaKey || event.shiftKey)) beginWaiting(WAITING);
  });
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") endWaiting();
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey))
      event.target.form?.requestSubmit();
  });
  addEventListener("pageshow", endWaiting);
}
