// Planning a large file, and applying a plan. docs/performance.md gives the method.
import { chromium, expect } from "@playwright/test";
import { launchOptions } from "../tests/e2e/support/browser.js";
import { CLIENTS, CREATE, startDemo } from "../tests/e2e/support/demo.js";
import { openImport, timeUntil } from "./page.js";
import { checkTarget, figure, median, printTable, reportAim } from "./report.js";

const SIZES = [1_000, 10_000, 100_000];
const RUNS = 5;
const [CREATES, CREATE_MS, AT_ONCE] = [200, 50, 4];

const browser = await chromium.launch(launchOptions);

/**
 * A row for each client, matched by name. A third are the same, a third differ, and a third are new.
 * @type {(size: number) => Promise<number>}
 */
async function timePlan(size) {
  const demo = await startDemo(["--clients", String(size)]);
  try {
    const rows = (await demo.clients()).map(
      ({ name, role, methods, ttlSeconds }, index) =>
        `${index % 3 === 2 ? "new-" : ""}${name},${role},${methods.join(" ")},${ttlSeconds + (index % 3)}`,
    );
    const times = [];
    for (let run = 0; run < RUNS; run++) {
      const panel = await openImport(browser, demo.url);
      const file = `name,role,methods,ttl\n${rows.join("\n")}`;
      times.push(await timeUntil(panel, ".plan tbody tr", () => panel.chooseFile(file)));
      await panel.page.close();
    }
    return median(times);
  } finally {
    await demo.stop();
  }
}

/**
 * Runs in the page. Times creating the same number of clients with plain `fetch` calls.
 * @type {(options: {url: string, count: number, atOnce: number}) => Promise<number>}
 */
async function timeBareCreates({ url, count, atOnce }) {
  const client = {
    clientName: "bare",
    grantTypes: ["client_credentials"],
    scopes: ["role:PROBE_ADMIN"],
  };
  const headers = { "Content-Type": "application/json" };
  const sendShare = async () => {
    for (let sent = 0; sent < count / atOnce; sent++) {
      await (await fetch(url, { method: "POST", headers, body: JSON.stringify(client) })).json();
    }
  };
  const start = performance.now();
  await Promise.all(Array.from({ length: atOnce }, sendShare));
  return performance.now() - start;
}

/** @type {() => Promise<{milliseconds: number, bareMilliseconds: number, reads: number}>} */
async function timeApply() {
  const demo = await startDemo(["--clients", "0"]);
  try {
    await demo.fault({ ...CREATE, delayMs: CREATE_MS });
    const panel = await openImport(browser, demo.url);
    await panel.planProbes(CREATES);
    const before = (await demo.requests("GET", CLIENTS)).length;
    const milliseconds = await timeUntil(panel, "dialog .results", () =>
      panel.button("Apply plan").click(),
    );
    await panel.page.waitForTimeout(500);
    expect(await demo.clients()).toHaveLength(CREATES);
    const reads = (await demo.requests("GET", CLIENTS)).length - before;
    const bare = { url: `/api/v3${CLIENTS}`, count: CREATES, atOnce: AT_ONCE };
    const bareMilliseconds = await panel.page.evaluate(timeBareCreates, bare);
    expect(await demo.clients()).toHaveLength(2 * CREATES);
    await panel.page.close();
    return { milliseconds, bareMilliseconds, reads };
  } finally {
    await demo.stop();
  }
}

/** @type {(count: number) => Promise<number>} */
async function countStoredBytes(count) {
  const demo = await startDemo(["--clients", "0"]);
  try {
    const panel = await openImport(browser, demo.url);
    await panel.page.evaluate(() => {
      const { setItem } = Storage.prototype;
      window.storedBytes = 0;
      Storage.prototype.setItem = function (key, text) {
        window.storedBytes += key.length + text.length;
        setItem.call(this, key, text);
      };
    });
    await panel.planProbes(count);
    await panel.button("Apply plan").click();
    await expect(panel.secrets).toBeVisible({ timeout: 300_000 });
    await panel.done();
    const bytes = await panel.page.evaluate(() => window.storedBytes);
    await panel.page.close();
    return bytes;
  } finally {
    await demo.stop();
  }
}

const stored = [await countStoredBytes(100), await countStoredBytes(1000)];
const [plans, applies] = [[], []];
for (const size of SIZES) plans.push(await timePlan(size));
for (let run = 0; run < RUNS; run++) applies.push(await timeApply());
const apply = median(applies.map(({ milliseconds }) => milliseconds));
const bareApply = median(applies.map(({ bareMilliseconds }) => bareMilliseconds));
const reads = Math.max(...applies.map(({ reads }) => reads));
printTable(
  browser.version(),
  ["Work", "Time"],
  [
    ...SIZES.map((size, index) => [
      `Plan ${figure(size)} rows against as many clients`,
      figure(plans[index], "ms"),
    ]),
    [
      `Apply ${CREATES} creates of ${CREATE_MS} ms, with ${reads} reads of the list`,
      figure(apply, "ms"),
    ],
    ["The same creates by `fetch` alone", figure(bareApply, "ms")],
    ["Written to storage by 100 creates", figure(stored[0] / 1000, "KB")],
    ["Written to storage by 1,000 creates", figure(stored[1] / 1000, "KB")],
  ],
);
await browser.close();
reportAim("plan at 10,000, ms", plans[1], 1000);
checkTarget("growth with ten times the rows", plans[2] / plans[1], 10);
checkTarget("apply, times fetch alone", apply / bareApply, 1.3);
reportAim("apply, times what four at once allow", apply / ((CREATES * CREATE_MS) / AT_ONCE), 1.3);
checkTarget("growth of the stored bytes with ten times the creates", stored[1] / stored[0], 11);
checkTarget("reads of the list in an apply", reads, 2);
