// How the list copes with many clients. docs/performance.md gives the method.
import { chromium, expect } from "@playwright/test";
import { exposeWasmMemory, launchOptions } from "../tests/e2e/support/browser.js";
import { CLIENTS, startDemo } from "../tests/e2e/support/demo.js";
import { Panel } from "../tests/e2e/support/panel.js";
import { checkTarget, figure, median, printTable } from "./report.js";

/**
 * @typedef {object} Figures
 * @property {number} table milliseconds from the end of the reply to the first rows
 * @property {number} keystroke milliseconds, for the slowest key
 * @property {number} usualKeystroke milliseconds
 * @property {number} sort milliseconds, for the slowest column
 * @property {number} megabytes of WebAssembly memory, which never shrinks
 * @property {number} requests for the list
 * @property {number} pagedRequests for the list, when the server sends ten pages
 */

const SIZES = [100, 1_000, 10_000, 100_000];
const RUNS = 7;
const SETTLE_MS = 500;
/** People hold a key or a button for about this long. */
const PRESS_MS = 60;
const COLUMNS = ["Name", "Client ID", "Role", "Methods", "Token lifetime", "Created"];

/**
 * Runs in the page. A time ends when the frame that shows the change has been drawn.
 * @returns {void}
 */
function instrument() {
  /** @type {() => Promise<number>} */
  const drawn = () =>
    new Promise((resolve) =>
      requestAnimationFrame(() => {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => resolve(performance.now());
        port2.postMessage(null);
      }),
    );
  window.firstRows = new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (!document.querySelector("tbody tr")) return;
      observer.disconnect();
      resolve(drawn());
    });
    observer.observe(document, { childList: true, subtree: true });
  });
  for (const type of ["keydown", "mouseup"]) {
    addEventListener(
      type,
      ({ timeStamp }) => {
        window.lastDelay = drawn().then((time) => time - timeStamp);
      },
      true,
    );
  }
}

/**
 * @param {import("@playwright/test").Browser} browser
 * @param {Awaited<ReturnType<typeof startDemo>>} demo
 * @returns {Promise<{table: number, keystrokes: number[], sorts: number[], megabytes: number}>}
 */
async function visit(browser, demo) {
  const { url } = demo;
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  await page.addInitScript(exposeWasmMemory);
  await page.addInitScript(instrument);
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
    const shown = await window.firstRows;
    return shown - performance.getEntries().findLast(({ name }) => name.includes(path)).responseEnd;
  }, CLIENTS);

  /** @type {() => Promise<number>} */
  const delay = async () => {
    // Asking at once would put the benchmark's own work into the frame that it measures.
    await page.waitForTimeout(150);
    return page.evaluate(() => window.lastDelay);
  };
  const [sorts, keystrokes] = [[], []];
  await page.waitForTimeout(SETTLE_MS);
  for (const column of COLUMNS) {
    const { x, y } = await panel.button(column, panel.table).boundingBox();
    await page.mouse.click(x + 10, y + 10, { delay: PRESS_MS });
    sorts.push(await delay());
    await expect(panel.table.getByRole("columnheader", { name: column })).not.toHaveAttribute(
      "aria-sort",
      "none",
    );
  }
  await panel.field("Search clients").focus();
  await delay();
  // "q" leaves no rows, so the key after it has to build a whole page.
  for (const key of [..."kube-1q", ...Array(7).fill("Backspace")]) {
    await page.keyboard.press(key, { delay: PRESS_MS });
    keystrokes.push(await delay());
  }
  const megabytes = await page.evaluate(() => window.wasmMemory.buffer.byteLength / 1e6);
  await page.close();
  return { table, keystrokes, sorts, megabytes };
}

/** @type {(runs: number[][]) => number} */
const slowestMedian = (runs) =>
  Math.max(...runs[0].map((_, step) => median(runs.map((run) => run[step]))));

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
      keystroke: slowestMedian(runs.map((run) => run.keystrokes)),
      usualKeystroke: median(runs.flatMap((run) => run.keystrokes)),
      sort: slowestMedian(runs.map((run) => run.sorts)),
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
    "Median key",
    "Slowest key",
    "Slowest sort",
    "Memory",
  ],
  results.map((result, index) => [
    ...[SIZES[index], result.requests, result.pagedRequests].map((count) => figure(count)),
    ...[result.table, result.usualKeystroke, result.keystroke, result.sort].map((time) =>
      figure(time, "ms"),
    ),
    figure(result.megabytes, "MB"),
  ]),
);
await browser.close();

const [large, huge] = results.slice(-2);
const perPage = results.flatMap((result) => [result.requests, result.pagedRequests / 10]);
checkTarget("requests for each page", Math.max(...perPage), 1);
checkTarget("reply to table at 10,000, ms", large.table, 300);
checkTarget("keystroke at 10,000, ms", large.keystroke, 33);
checkTarget("sort at 10,000, ms", large.sort, 33);
checkTarget("memory at 10,000, MB", large.megabytes, 50);
for (const key of ["table", "keystroke", "sort", "megabytes"]) {
  checkTarget(`growth with ten times the clients, ${key}`, huge[key] / large[key], 10);
}
