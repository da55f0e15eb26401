// Starts the panel, and makes sure that a failure is never a blank page.

/**
 * Adds to the page and removes nothing of the panel, since an unsaved secret may be on screen.
 * @param {string} message
 * @returns {HTMLElement}
 */
function report(message) {
  document.querySelector(".loading")?.remove();
  document.querySelector(".fatal")?.remove();
  const notice = document.createElement("div");
  notice.className = "notice error fatal";
  notice.setAttribute("role", "alert");
  notice.textContent = message;
  const dialogs = [...document.querySelectorAll("dialog[open]")];
  (dialogs.at(-1) ?? document.querySelector("main") ?? document.body).prepend(notice);
  return notice;
}

/**
 * A Rust panic arrives as a trap. Its details stay off the screen: they could quote user data.
 * @param {unknown} error
 * @returns {void}
 */
function reportPanic(error) {
  if (!(error instanceof WebAssembly.RuntimeError)) return;
  if (window.unsavedCredentials.size === 0) {
    report("Turbokeys hit a bug and has stopped. Reload the page.");
    return;
  }
  const field = document.createElement("textarea");
  field.className = "input code";
  field.readOnly = true;
  field.value = [...window.unsavedCredentials.values()].join("\n");
  field.setAttribute("aria-label", "Unsaved credentials");
  report(
    "Turbokeys hit a bug and has stopped. Copy these names, IDs and secrets, then reload.",
  ).append(field);
}

/**
 * A host that lacks the file gets the defaults.
 * @returns {Promise<string>}
 */
async function readSettings() {
  const response = await fetch("./settings.json");
  if (response.status === 404) return "{}";
  if (!response.ok) throw new Error(`settings.json answered ${response.status}`);
  return response.text();
}

/**
 * Starts the panel's first three requests while its module is still on the way. Its `api::http`
 * takes each reply over in place of asking again, so the options here must match those there.
 * @param {string} settings
 * @returns {void}
 */
function askEarly(settings) {
  const { apiBase = "/api/v3" } = JSON.parse(settings);
  // The module tidies or refuses anything less plain.
  if (!/^(\/[\w-]+)+$/.test(apiBase)) return;
  // In the extension, nothing is sent until the module has checked the tab's instance.
  if (!location.protocol.startsWith("http")) return;
  const signal = AbortSignal.timeout(30_000);
  const headers = { Accept: "application/json, */*;q=0.5" };
  /** @type {RequestInit} */
  const options = { mode: "same-origin", redirect: "manual", cache: "no-store", headers, signal };
  for (const path of ["/users/me", "/admin/versions", "/authorization/oauth2/clients"]) {
    const reply = fetch(apiBase + path, options);
    // The module reports a failure.
    reply.catch(() => {});
    window.earlyRequests.set(location.origin + apiBase + path, [reply, signal]);
  }
}

/** @returns {Promise<void>} */
async function start() {
  if (typeof WebAssembly !== "object") {
    report(
      "Turbokeys needs WebAssembly, which is switched off in this browser. Allow it, then reload.",
    );
    return;
  }
  // The module's `browser::rescue` keeps a line here for each secret until it is saved.
  window.unsavedCredentials = new Map();
  addEventListener("error", (event) => reportPanic(event.error));
  addEventListener("unhandledrejection", (event) => reportPanic(event.reason));
  const { js = "", wasm = "" } = document.getElementById("boot")?.dataset ?? {};
  try {
    const settingsArrival = readSettings();
    window.earlyRequests = new Map();
    settingsArrival.then(askEarly).catch(() => {});
    const arrivals = Promise.all([import(js), fetch(wasm), settingsArrival]);
    // The first formatter is slow to make, and the browser is idle during the download.
    new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });
    const [bindings, response, settings] = await arrivals;
    if (!response.ok) throw new Error(`its WebAssembly module answered ${response.status}`);
    document.getElementById("loader")?.setAttribute("data-settings", settings);
    await bindings.default({ module_or_path: response });
  } catch (error) {
    report(
      `Turbokeys could not start (${error}). Reload; if that does not help, check how it is hosted.`,
    );
    reportPanic(error);
  }
}

start();
