// Buttons that change the workspace. The page is then loaded again, to show what is now true.
import { ask, beginWaiting, showFailure } from "./server.js";

export function watchWrites() {
  document.addEventListener("click", async ({ target }) => {
    const button = target.closest("[data-write]");
    if (!button || (button.dataset.confirm && !confirm(button.dataset.confirm))) return;
    const [method, operation] = button.dataset.write.split(" ");
    const options = JSON.parse(button.dataset.body);
    button.disabled = true;
    beginWaiting("Storing…");
    try {
      await ask(method, operation, method === "POST" ? { json: options } : { query: options });
      location.reload();
    } catch (error) {
      button.disabled = false;
      showFailure(error.message);
    }
  });
}
