// How the list copes with many clients. docs/performance.md gives the method.
import { chromium, expect } from "@playwright/test";
import { exposeWasmMemory, launchOptions } from "../tests/e2e/support/browser.js";
import { CLIENTS, startDemo } from "../tests/e2e/support/demo.js";
import { Panel } from "../tests/e2e/support/panel.js";
import { VIEWPORT, timeFrames } from "./frames.js";
import { checkTarget, figure, median, printTable, reportAim } from "./report.js";

/**
 * @typedef {object} Figures
 * @property {number} table milliseconds from the end of the reply to the first rows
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
    // Asking at once would put the benchmark's own work into the frame that it measures.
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
 * Runs in the page. Swaps the panel for a dead copy, which shows the next rows on each input.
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
 * @param {import("@playwright/test").Browser} browser
 * @param {Awaited<ReturnType<typeof startDemo>>} demo
 * @returns {Promise<{table: number, megabytes: number, own: object, floor: object}>}
 */
async function visit(browser, demo) {
  const { url } = demo;
  const page = await browser.newPage({ viewport: VIEWPORT });
  await page.addInitScript(exposeWasmMemory);
  await page.addInitScript(timeFrames, "tbody tr");
  const panel = new Panel(page, url);
  await panel.beginSession();
  // The reply waits for the panel to start, which bench/load.js measures.
  await demo.fault({ path: CLIENTS, hold: true, times: 1 });
  await page.goto(url);
  await page.waitForFunction(() => document.querySelector(".skeleton"));
  await page.waitForTimeout(SETTLE_MS);
  await demo.release();
  await page.waitForTimeout(SETTLE_MS);
  const table = await page.evaluate(async (path) => {
    const shown = await window.firstShown;
    return shown - performance.getEntries().findLast(({ name }) => name.includes(path)).responseEnd;
  }, CLIENTS);

  const own = await interact(panel);
  const megabytes = await page.evaluate(() => window.wasmMemory.buffer.byteLength / 1e6);
  await page.evaluate(replayWithPlainScript, own.rows);
  const floor = await interact(panel);
  expect(floor.rows).toEqual(own.rows);
  await page.close();
  return { table, megabytes, own, floor };
}

/** @type {(browser: import("@playwright/test").Browser, size: number) => Promise<Figures>} */
async function measure(browser, size) {
  const demo = await startDemo(["--clients", String(size)]);
  try {
    const runs = [];
    for (let run = 0; run < RUNS; run++) runs.push(await visit(browser, demo));
    const unpaged = (await demo.requests("GET", CLIENTS)).length;
    await demo.behave({ pageSize: size / 10 });
    await visit(browser, demo);
    return {
      table: median(runs.map((run) => run.table)),
      key: median(runs.flatMap((run) => run.own.keys)),
      keyFloor: median(runs.flatMap((run) => run.floor.keys)),
      sort: median(runs.flatMap((run) => run.own.sorts)),
      sortFloor: median(runs.flatMap((run) => run.floor.sorts)),
      megabytes: median(runs.map((run) => run.megabytes)),
      requests: unpaged / RUNS,
      pagedRequests: (await demo.requests("GET", CLIENTS)).length - unpaged,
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
    "Reply to table",
    "Key",
    "Its floor",
    "Sort",
    "Its floor",
    "Memory",
  ],
  results.map((result, index) => [
    ...[SIZES[index], result.requests, result.pagedRequests].map((count) => figure(count)),
    ...[result.table, result.key, result.keyFloor, result.sort, result.sortFloor].map((time) =>
      figure(time, "ms"),
    ),
    figure(result.megabytes, "MB"),
  ]),
);
await browser.close();

const [large, huge] = results.slice(-2);
const perPage = results.flatMap((result) => [result.requests, result.pagedRequests / 10]);
checkTarget("requests for each page", Math.max(...perPage), 1);
reportAim("reply to table at 10,000, ms", large.table, 400);
checkTarget("key at 10,000, times its floor", large.key / large.keyFloor, 1.5);
reportAim("sort at 10,000, times its floor", large.sort / large.sortFloor, 1.5);
checkTarget("memory at 10,000, MB", large.megabytes, 50);
for (const key of ["table", "key", "sort", "megabytes"]) {
  checkTarget(`growth with ten times the clients, ${key}`, huge[key] / large[key], 10);
}
