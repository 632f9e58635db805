// What lies within a step or fact is fetched when it is first opened.
async function load(place) {
  const address = place.dataset.load;
  delete place.dataset.load;
  place.setAttribute("aria-busy", "true");
  try {
    // This is the server's own escaped markup.
    const page = new DOMParser().parseFromString(await (await fetch(address)).text(), "text/html");
    place.replaceChildren(...page.body.childNodes);
  } catch {
    place.dataset.load = address;
    place.textContent = "The server does not answer. Close this and open it again to retry.";
  }
  place.removeAttribute("aria-busy");
}

export function watchProofs() {
  document.addEventListener(
    "toggle",
    ({ target }) => {
      if (!target.open) return;
      for (const place of target.querySelectorAll("[data-load]")) {
        if (place.closest("details") === target) load(place);
      }
    },
    true,
  );
}
