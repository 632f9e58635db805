// Asking the server, and showing that it is at work or has refused.
export const root = document.documentElement.dataset.root;
const busy = document.getElementById("busy");
const failure = document.getElementById("failure");
let polling;

export class Refusal extends Error {
  constructor(problem) {
    super(problem.detail);
    this.status = problem.status;
  }
}

/** Gives the JSON of an operation, or throws a Refusal with the server's own words. */
export async function ask(method, operation, { query = {}, json, body, signal } = {}) {
  const headers = json ? { "Content-Type": "application/json" } : {};
  const address = `${root}/api/v1/${operation}?${new URLSearchParams(query)}`;
  let response;
  try {
    response = await fetch(address, {
      method,
      headers,
      signal,
      body: json ? JSON.stringify(json) : body,
    });
  } catch (error) {
    if (signal?.aborted) throw error;
    throw new Refusal({
      detail: "The server does not answer. Check that it is running, and try again.",
    });
  }
  if (response.ok) return response.json();
  throw new Refusal(
    await response.json().catch(() => ({ detail: response.statusText, status: response.status })),
  );
}

/** After a moment, says what is going on, and follows the server's progress. */
export function beginWaiting(words) {
  endWaiting();
  const [bar, text] = busy.children;
  const timer = (polling = setInterval(async () => {
    if (busy.hidden) text.textContent = words;
    busy.hidden = false;
    const work = await fetch(`${root}/progress`)
      .then(
        (r) => r.json(),
        () => ({}),
      )
      .catch(() => ({}));
    if (timer !== polling) return;
    text.textContent = work.task ? `${work.task}…` : words;
    if (work.total) bar.value = work.done / work.total;
    else bar.removeAttribute("value");
  }, 350));
}

export function endWaiting() {
  clearInterval(polling);
  polling = undefined;
  busy.hidden = failure.hidden = true;
}

export function showFailure(words) {
  endWaiting();
  failure.textContent = words;
  failure.hidden = false;
  failure.scrollIntoView({ block: "nearest" });
}

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}
