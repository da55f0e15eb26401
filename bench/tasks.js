// Everyday tasks that grow with the list. docs/performance.md gives the method.
import { chromium } from "@playwright/test";
import { launchOptions } from "../tests/e2e/support/browser.js";
import { startDemo } from "../tests/e2e/support/demo.js";
import { openImport, timeUntil } from "./page.js";
import { checkTarget, figure, median, printTable } from "./report.js";

const SIZES = [1_000, 10_000];
const RUNS = 3;
const TASKS = ["Save owners", "Find a pasted list", "Export"];

const browser = await chromium.launch(launchOptions);

/** @type {(url: string, names: string[]) => Promise<number[]>} */
async function timeTasks(url, names) {
  const panel = await openImport(browser, url);
  await panel.chooseFile(["name,owner", ...names.map((name) => `${name},Team`)].join("\n"));
  await panel.plan.waitFor();
  const save = await timeUntil(panel, ".toast p", () => panel.button("Save to inventory").click());
  await panel.button("Dismiss message").click();
  await panel.link("Clients").click();
  const pasted = [...names.map((name) => `"${name}"`), "gone"].join(", ");
  await panel.field("Search clients").waitFor();
  const find = await timeUntil(panel, ".list .notice", () =>
    panel.field("Search clients").fill(pasted),
  );
  const exported = await timeUntil(panel, ".toast p", () => panel.button("Export CSV").click());
  await panel.page.close();
  return [save, find, exported];
}

const results = [];
for (const size of SIZES) {
  const demo = await startDemo(["--clients", "0"]);
  try {
    const names = Array.from({ length: size }, (_, index) => `app-${index}`);
    await demo.only(names.map((name) => ({ name })));
    const runs = [];
    for (let run = 0; run < RUNS; run++) runs.push(await timeTasks(demo.url, names));
    results.push(TASKS.map((_, task) => median(runs.map((times) => times[task]))));
  } finally {
    await demo.stop();
  }
}
printTable(
  browser.version(),
  ["Clients", ...TASKS],
  results.map((times, index) => [figure(SIZES[index]), ...times.map((time) => figure(time, "ms"))]),
);
await browser.close();
for (const [task, name] of TASKS.entries())
  checkTarget(
    `growth with ten times the clients, ${name}`,
    results[1][task] / results[0][task],
    12,
  );
