// How the list copes with many clients. docs/performance.md gives the method.
import { chromium, expect } from "@playwright/test";
import { exposeWasmMemory, launchOptions } from "../tests/e2e/support/browser.js";
import { CLIENTS, startDemo } from "../tests/e2e/support/demo.js";
import { Panel } from "../tests/e2e/support/panel.js";
import { VIEWPORT, timeFrames } from "./frames.js";
import { checkTarget, figure, median, printTable, reportAim } from "./report.js";

/**
 * @typedef {object} Figures
 * @property {number} table milliseconds from the end of the response to the first rows
 * @property {number} tableFloor milliseconds that plain JavaScript takes to parse, sort and draw it
 * @property {number} key milliseconds
 * @property {number} keyFloor milliseconds that plain JavaScript takes for the same
 * @property {number} sort milliseconds
 * @property {number} sortFloor
 * @property {number} megabytes of WebAssembly memory, which never shrinks
 * @property {number} requests for the list
 * @property {number} pagedRequests for the list, when the server sends ten pages
 */

const SIZES = [100, 1_000, 10_000, 100_000];
const RUNS = 5;
const SETTLE_MS = 500;
/** People hold a key or a button for about this long. */
const PRESS_MS = 60;
const COLUMNS = ["Name", "Client ID", "Role", "Methods", "Token lifetime", "Created"];

// "q" leaves no rows, so the key after it has to build a whole page.
const KEYS = [..."kube-1q", ...Array(7).fill("Backspace")];

/**
 * Sorts by each column, then types a search and deletes it.
 * @param {Panel} panel
 * @returns {Promise<{sorts: number[], keys: number[], rows: string[]}>} with the rows after each step
 */
async function interact(panel) {
  const { page } = panel;
  const [sorts, keys, rows] = [[], [], []];
  /** @type {() => Promise<number>} */
  const delay = async () => {
    // Wait first, so that the benchmark's own work is not part of the frame that it measures.
    await page.waitForTimeout(150);
    rows.push(await page.locator("tbody").innerHTML());
    return page.evaluate(async () => (await window.lastInput.drawn) - window.lastInput.at);
  };
  await page.waitForTimeout(SETTLE_MS);
  for (const column of COLUMNS) {
    const { x, y } = await panel.button(column, panel.table).boundingBox();
    await page.mouse.click(x + 10, y + 10, { delay: PRESS_MS });
    sorts.push(await delay());
  }
  await panel.field("Search clients").focus();
  await page.waitForTimeout(150);
  for (const key of KEYS) {
    await page.keyboard.press(key, { delay: PRESS_MS });
    keys.push(await delay());
  }
  return { sorts, keys, rows };
}

/**
 * Runs in the page. Replaces the panel with a static copy that shows the next rows on each input.
 * @param {string[]} rows
 * @returns {void}
 */
function replayWithPlainScript(rows) {
  document.body.replaceWith(document.body.cloneNode(true));
  const templates = rows.map((html) =>
    Object.assign(document.createElement("template"), { innerHTML: html }),
  );
  const swap = () =>
    document.querySelector("tbody").replaceChildren(templates.shift().content.cloneNode(true));
  document.body.addEventListener("click", swap);
  document.body.addEventListener("input", swap);
}

/**
 * Runs in a new page that has the panel's styles. Fills the panel's own empty table from the same
 * response, with each row in the panel's markup.
 * @param {{path: string, body: string, row: string}} page
 * @returns {void}
 */
function drawWithPlainScript({ path, body, row }) {
  const { format } = new Intl.DateTimeFormat("en", { dateStyle: "medium", timeStyle: "short" });
  const template = Object.assign(document.createElement("template"), { innerHTML: row });
  fetch(path).then(async (response) => {
    const clients = (await response.json()).sort((a, b) => b.createdAt - a.createdAt);
    document.body.innerHTML = body;
    for (const client of clients.slice(0, 50)) {
      const copy = template.content.cloneNode(true);
      for (const [selector, value] of Object.entries({
        ".name a": client.clientName,
        ".id code": client.clientId,
        ".role": client.scopes,
        ".methods": client.clientAuthenticationMethods,
        ".lifetime": client.tokenSettings.accessToken.ttlSeconds,
        ".created": format(client.createdAt * 1000),
      }))
        copy.querySelector(selector).textContent = value;
      document.querySelector("tbody").append(copy);
    }
  });
}

/**
 * Measures the time from the end of the list's response until the rows are drawn. The response is
 * held back until the page has started.
 * @param {import("@playwright/test").Page} page
 * @param {Awaited<ReturnType<typeof startDemo>>} demo
 * @param {() => Promise<unknown>} start
 * @returns {Promise<number>}
 */
async function timeTable(page, demo, start) {
  await demo.fault({ path: CLIENTS, hold: true, times: 1 });
  await start();
  await page.waitForTimeout(SETTLE_MS);
  await demo.release();
  await page.waitForTimeout(SETTLE_MS);
  return page.evaluate(async (path) => {
    const shown = await window.firstShown;
    return shown - performance.getEntries().findLast(({ name }) => name.includes(path)).responseEnd;
  }, CLIENTS);
}

/**
 * @param {import("@playwright/test").Browser} browser
 * @param {Awaited<ReturnType<typeof startDemo>>} demo
 * @param {{head: string, body: string, row: string}} markup
 * @returns {Promise<number>}
 */
async function timePlainTable(browser, demo, { head, ...markup }) {
  const page = await browser.newPage({ viewport: VIEWPORT });
  await page.addInitScript(timeFrames, "tbody tr");
  await new Panel(page, demo.url).beginSession();
  await demo.fault({
    path: "plain.html",
    status: 200,
    times: 1,
    headers: { "Content-Type": "text/html" },
    body: `<!doctype html>${head}<p>Loading`,
  });
  await page.goto(`${demo.url}plain.html`);
  const time = await timeTable(page, demo, () =>
    page.evaluate(drawWithPlainScript, { path: `/api/v3${CLIENTS}?plain`, ...markup }),
  );
  await page.close();
  return time;
}

/**
 * Runs in the page.
 * @returns {{head: string, body: string, row: string}} the stylesheet, the page without rows, and one row
 */
function readMarkup() {
  const body = document.body.cloneNode(true);
  body.querySelector("tbody").replaceChildren();
  const outer = (/** @type {string} */ selector) => document.querySelector(selector).outerHTML;
  return { head: outer("link[rel=stylesheet]"), body: body.innerHTML, row: outer("tbody tr") };
}

/**
 * @param {import("@playwright/test").Browser} browser
 * @param {Awaited<ReturnType<typeof startDemo>>} demo
 * @returns {Promise<{table: number, tableFloor: number, megabytes: number, own: object, floor: object}>}
 */
async function visit(browser, demo) {
  const { url } = demo;
  const page = await browser.newPage({ viewport: VIEWPORT });
  await page.addInitScript(exposeWasmMemory);
  await page.addInitScript(timeFrames, "tbody tr");
  const panel = new Panel(page, url);
  await panel.beginSession();
  const table = await timeTable(page, demo, async () => {
    await page.goto(url);
    await page.waitForFunction(() => document.querySelector(".skeleton"));
  });
  const markup = await page.evaluate(readMarkup);

  const own = await interact(panel);
  const megabytes = await page.evaluate(() => window.wasmMemory.buffer.byteLength / 1e6);
  await page.evaluate(replayWithPlainScript, own.rows);
  const floor = await interact(panel);
  expect(floor.rows).toEqual(own.rows);
  await page.close();
  return { table, tableFloor: await timePlainTable(browser, demo, markup), megabytes, own, floor };
}

/** @type {(browser: import("@playwright/test").Browser, size: number) => Promise<Figures>} */
async function measure(browser, size) {
  const demo = await startDemo(["--clients", String(size)]);
  try {
    const runs = [];
    for (let run = 0; run < RUNS; run++) runs.push(await visit(browser, demo));
    const countRequests = async () =>
      (await demo.requests("GET", CLIENTS)).filter(({ url }) => !url.includes("?plain")).length;
    const unpaged = await countRequests();
    await demo.behave({ pageSize: size / 10 });
    await visit(browser, demo);
    return {
      table: median(runs.map((run) => run.table)),
      tableFloor: median(runs.map((run) => run.tableFloor)),
      key: median(runs.flatMap((run) => run.own.keys)),
      keyFloor: median(runs.flatMap((run) => run.floor.keys)),
      sort: median(runs.flatMap((run) => run.own.sorts)),
      sortFloor: median(runs.flatMap((run) => run.floor.sorts)),
      megabytes: median(runs.map((run) => run.megabytes)),
      requests: unpaged / RUNS,
      pagedRequests: (await countRequests()) - unpaged,
    };
  } finally {
    await demo.stop();
  }
}

const browser = await chromium.launch(launchOptions);
/** @type {Figures[]} */
const results = [];
for (const size of SIZES) results.push(await measure(browser, size));
printTable(
  browser.version(),
  [
    "Clients",
    "Requests, 1 page",
    "Requests, 10 pages",
    "Response to table",
    "Plain JavaScript",
    "One keystroke",
    "Plain JavaScript",
    "One sort",
    "Plain JavaScript",
    "Memory",
  ],
  results.map((result, index) => [
    ...[SIZES[index], result.requests, result.pagedRequests].map((count) => figure(count)),
    ...[
      result.table,
      result.tableFloor,
      result.key,
      result.keyFloor,
      result.sort,
      result.sortFloor,
    ].map((time) => figure(time, "ms")),
    figure(result.megabytes, "MB"),
  ]),
);
await browser.close();

const [large, huge] = results.slice(-2);
const perPage = results.flatMap((result) => [result.requests, result.pagedRequests / 10]);
checkTarget("requests for each page", Math.max(...perPage), 1);
reportAim("response to table at 10,000, times its floor", large.table / large.tableFloor, 1.5);
checkTarget("key at 10,000, times its floor", large.key / large.keyFloor, 1.5);
reportAim("sort at 10,000, times its floor", large.sort / large.sortFloor, 1.5);
checkTarget("memory at 10,000, MB", large.megabytes, 50);
for (const key of ["table", "key", "sort", "megabytes"]) {
  checkTarget(`growth with ten times the clients, ${key}`, huge[key] / large[key], 10);
}
