// Starts the panel in the user's language, and makes sure that a failure is never a blank page.
// It is one file, since an import would cost each visit another round trip.

/** The hashed names of the build's files. `work` is the second module, if the build is split. */
const files = document.getElementById("boot")?.dataset ?? {};

/** The build puts its hash in this script's query, so that no cached file of another build is used. */
const BUILD_QUERY = new URL(import.meta.url).search;

const LANGUAGE_KEY = "turbokeys.language";

/** The translated languages, each with its own name for itself. Each has a file in po/. */
const LANGUAGES = {
  en: "English",
  ja: "日本語",
  "zh-CN": "简体中文",
};

/** The module's `browser::language` reads this. */
const language = {
  shipped: Object.entries(LANGUAGES),
  code: "en",
  catalogue: "",
  /** @type {((milliseconds: number) => string) | undefined} */
  formatTime: undefined,
  choose: chooseLanguage,
  sortNames,
};
window.language = language;

/** @type {Record<string, string[]>} */
let messages = {};
/** The language from the address, the language menu or an earlier visit, if it is available. */
let chosenCode =
  shippedCode(new URLSearchParams(location.search).get("lang")) ??
  shippedCode(rememberedLanguage());

/** @type {(code: string | null) => string | undefined} */
function shippedCode(code) {
  return Object.keys(LANGUAGES).find((own) => own.toLowerCase() === code?.toLowerCase());
}

/** @returns {string | null} */
function rememberedLanguage() {
  try {
    return localStorage.getItem(LANGUAGE_KEY);
  } catch {
    return null;
  }
}

/** @type {(english: string, values?: Record<string, unknown>) => string} */
function tr(english, values = {}) {
  return (messages[english]?.[0] ?? english).replaceAll(/{(\w+)}/g, (_, name) => `${values[name]}`);
}

/**
 * Finds the translation with this tag's language and script. zh-SG gets zh-CN, and zh-TW gets none.
 * @param {string} tag
 * @returns {string | undefined}
 */
function shippedFor(tag) {
  /** @type {(tag: string) => string} */
  const writing = (tag) => {
    const { language, script } = new Intl.Locale(tag).maximize();
    return `${language}-${script}`;
  };
  try {
    return Object.keys(LANGUAGES).find((code) => writing(code) === writing(tag));
  } catch {
    return undefined;
  }
}

/**
 * Returns an empty string if the catalogue cannot be downloaded.
 * @param {string} code
 * @returns {Promise<string>}
 */
async function fetchCatalogue(code) {
  try {
    const response = await fetch(`./messages-${code}.json${BUILD_QUERY}`, {
      signal: AbortSignal.timeout(15_000),
    });
    const text = await response.text();
    return JSON.parse(text).messages ? text : "";
  } catch {
    return "";
  }
}

/** @returns {Promise<() => void>} a function that switches to the language */
async function fetchLanguage() {
  const wanted = chosenCode ?? navigator.languages.map(shippedFor).find(Boolean) ?? "en";
  const catalogue = wanted === "en" ? "" : await fetchCatalogue(wanted);
  return () => useLanguage(catalogue ? wanted : "en", catalogue);
}

/** @type {(code: string, catalogue: string) => void} */
function useLanguage(code, catalogue) {
  messages = catalogue ? JSON.parse(catalogue).messages : {};
  document.documentElement.lang = code;
  // Users whose language has no translation still see dates in their own format.
  const isFallback = !chosenCode && code === "en";
  const locale = isFallback
    ? undefined
    : (navigator.languages.find((tag) => shippedFor(tag) === code) ?? code);
  // The first formatter is slow to make, and the browser is idle during the module's download.
  const { format } = new Intl.DateTimeFormat(locale, { dateStyle: "medium", timeStyle: "short" });
  Object.assign(language, { code, catalogue, formatTime: format });
}

/** @type {(code: string) => Promise<() => void>} */
function chooseLanguage(code) {
  chosenCode = code;
  try {
    localStorage.setItem(LANGUAGE_KEY, code);
  } catch {
    // Storage is blocked, so only the address keeps the choice.
  }
  keepChoiceInAddress();
  return fetchLanguage();
}

/** @returns {void} */
function keepChoiceInAddress() {
  if (!chosenCode) return;
  const address = new URL(location.href);
  address.searchParams.set("lang", chosenCode);
  history.replaceState(null, "", address);
}

// The Back button can return to an address from before the language was chosen.
addEventListener("popstate", keepChoiceInAddress);

/**
 * Takes names with a line break after each but the last, and returns their positions in sorted order.
 * @type {(lines: string) => Uint32Array}
 */
function sortNames(lines) {
  const { compare } = new Intl.Collator(language.code, { numeric: true });
  const names = lines.split("\n");
  return Uint32Array.from([...names.keys()].sort((a, b) => compare(names[a], names[b])));
}

/** @returns {void} */
function showLoading() {
  for (const other of document.querySelectorAll(`.loading [lang]:not([lang="${language.code}"])`))
    other.remove();
  document.querySelector(".loading")?.prepend(tr("Loading…"));
}

/**
 * Adds a notice without removing anything, because an unsaved secret may be on screen.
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
  showRescue();
  // Repeat the notice: a run may bring more secrets, and closing a dialog removes the notice in it.
  let shown = window.unsavedCredentials.size;
  rescueTimer ??= setInterval(() => {
    if (shown !== window.unsavedCredentials.size || !document.querySelector(".fatal")) showRescue();
    shown = window.unsavedCredentials.size;
  }, 500);
}

/** @type {number | undefined} */
let rescueTimer;

/** @returns {void} */
function showRescue() {
  if (window.unsavedCredentials.size === 0) {
    report(tr("Turbokeys has stopped because of a bug. Reload the page."));
    return;
  }
  const field = document.createElement("textarea");
  field.className = "input code";
  field.readOnly = true;
  field.value = [...window.unsavedCredentials.values()].join("\n");
  field.setAttribute("aria-label", tr("Unsaved credentials"));
  report(
    tr("Turbokeys has stopped because of a bug. Copy these names, IDs and secrets, then reload."),
  ).append(field);
}

/**
 * Without the file, the default settings apply.
 * @returns {Promise<string>}
 */
async function readSettings() {
  const response = await fetch("./settings.json");
  if (response.status === 404) return "{}";
  if (!response.ok) throw new Error(`settings.json: ${response.status}`);
  return response.text();
}

/**
 * Starts the panel's first three requests while the module is still downloading. `api::http`
 * uses these responses instead of asking again, so the requests must match the ones it would send.
 * @param {string} settings
 * @returns {void}
 */
function askEarly(settings) {
  const { sessionPrefix = "", apiBase = "/api/v3" } = JSON.parse(settings);
  const base = sessionPrefix + apiBase;
  // Leave unusual settings to the module, which normalises or refuses them.
  if (!/^(\/[\w-]+)+$/.test(base)) return;
  // In the extension, nothing is sent until the module has checked the tab's instance.
  if (!location.protocol.startsWith("http")) return;
  const signal = AbortSignal.timeout(30_000);
  const headers = { Accept: "application/json, */*;q=0.5" };
  /** @type {RequestInit} */
  const options = { mode: "same-origin", redirect: "manual", cache: "no-store", headers, signal };
  for (const path of ["/users/me", "/admin/versions", "/authorization/oauth2/clients"]) {
    const response = fetch(base + path, options);
    // The module reports a failure.
    response.catch(() => {});
    const sentAt = performance.timeOrigin + performance.now();
    window.earlyRequests.set(location.origin + base + path, [response, signal, sentAt]);
  }
}

/** @type {Promise<WebAssembly.Exports> | undefined} */
let firstModule;
/** @type {Promise<WebAssembly.Module> | undefined} */
let earlySecondModule;

/** @type {RequestCache} */
let secondModuleCache = "default";

/** @returns {Promise<WebAssembly.Module>} */
async function fetchSecondModule() {
  const options = { cache: secondModuleCache, signal: AbortSignal.timeout(30_000) };
  // The first attempt may fail because a gateway's error page was cached under the module's name.
  secondModuleCache = "reload";
  const response = await fetch(files.work, options);
  if (!response.ok) throw new Error(`${files.work}: ${response.status}`);
  // Compiling during the download needs the right content type, which not every host sends.
  return response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

/**
 * The first module calls this at its split point, and waits for the callback.
 * @type {(callbackIndex: number, callbackData: number) => Promise<void>}
 */
export async function __wasm_split_load_work(callbackIndex, callbackData) {
  const download = earlySecondModule ?? fetchSecondModule();
  earlySecondModule = undefined;
  const isLoaded = await Promise.all([download, firstModule])
    .then(([module, shared]) => WebAssembly.instantiate(module, { __wasm_split: shared }))
    .then(
      () => true,
      () => false,
    );
  (await firstModule).__indirect_function_table.get(callbackIndex)(callbackData, isLoaded);
}

let encryptionAttempts = 0;

/**
 * The module's `browser::age` calls this.
 * @returns {Promise<object>}
 */
window.loadEncryption = async () => {
  // A browser remembers a failed import, so each attempt needs its own address.
  const query = encryptionAttempts++ ? `?${encryptionAttempts}` : "";
  const [bindings, response] = await Promise.all([
    import(`${files.encryption}.js${query}`),
    fetch(`${files.encryption}.wasm${query}`, { signal: AbortSignal.timeout(30_000) }),
  ]);
  await bindings.default({ module_or_path: await response.arrayBuffer() });
  encryptionAttempts = 0;
  return bindings;
};

/**
 * Every screen except the list needs the second module, so its download starts at once.
 * @returns {void}
 */
function fetchSecondModuleIfNeeded() {
  if (!files.work || /^#?\/?(clients\/?)?(\?|$)/.test(location.hash)) return;
  earlySecondModule = fetchSecondModule();
  // __wasm_split_load_work reports a failure.
  earlySecondModule.catch(() => {});
}

/** @returns {Promise<void>} */
async function start() {
  const languageArrival = fetchLanguage()
    .then((putInUse) => putInUse())
    .then(showLoading);
  if (typeof WebAssembly !== "object") {
    await languageArrival;
    report(
      tr(
        "Turbokeys needs WebAssembly, which is turned off in this browser. Allow it, then reload.",
      ),
    );
    return;
  }
  // The module's `browser::rescue` keeps a line here for each secret until it is saved.
  window.unsavedCredentials = new Map();
  addEventListener("error", (event) => reportPanic(event.error));
  addEventListener("unhandledrejection", (event) => reportPanic(event.reason));
  const { js = "", wasm = "" } = files;
  fetchSecondModuleIfNeeded();
  try {
    const settingsArrival = readSettings();
    window.earlyRequests = new Map();
    // The module takes a list to be newer than all that other tabs had stored when it asked for it.
    addEventListener("storage", () => window.earlyRequests.clear());
    settingsArrival.then(askEarly).catch(() => {});
    const [bindings, response, settings] = await Promise.all([
      import(js),
      fetch(wasm),
      settingsArrival,
      languageArrival,
    ]);
    if (!response.ok) throw new Error(`${wasm}: ${response.status}`);
    document.getElementById("loader")?.setAttribute("data-settings", settings);
    firstModule = bindings.default({ module_or_path: response });
    await firstModule;
  } catch (error) {
    await languageArrival;
    report(
      tr(
        "Turbokeys could not start ({error}). Reload; if that does not help, check how it is hosted.",
        { error },
      ),
    );
    reportPanic(error);
  }
}

start();
