// Deleting many clients. docs/performance.md gives the method.
import { chromium, expect } from "@playwright/test";
import { launchOptions } from "../tests/e2e/support/browser.js";
import { startDemo } from "../tests/e2e/support/demo.js";
import { openImport, timeUntil } from "./page.js";
import { checkTarget, figure, median, printTable } from "./report.js";

const SIZES = [200, 2_000];
const RUNS = 3;

const browser = await chromium.launch(launchOptions);

/**
 * Each old client has a replacement, so the rule is checked before every request.
 * @type {(size: number) => Promise<number>}
 */
async function timeDeletion(size) {
  const demo = await startDemo(["--clients", "0"]);
  try {
    const names = Array.from({ length: size }, (_, index) => `app${index}`);
    await demo.only([...names, ...names.map((name) => `${name}-v2`)].map((name) => ({ name })));
    const panel = await openImport(browser, demo.url);
    await panel.goto("#/?finding=has-successor");
    await panel.field("Select this page").check();
    await panel.button(`Select all ${figure(size)} that match`).click();
    await panel.button("Delete selected").click();
    await panel.field("Type the number of clients").fill(String(size));
    const time = await timeUntil(panel, "dialog .notice.success", () =>
      panel.button(`Delete ${figure(size)} clients`).click(),
    );
    expect(await demo.clients()).toHaveLength(size);
    await panel.page.close();
    return time;
  } finally {
    await demo.stop();
  }
}

const results = [];
for (const size of SIZES) {
  const times = [];
  for (let run = 0; run < RUNS; run++) times.push(await timeDeletion(size));
  results.push(median(times));
}
printTable(
  browser.version(),
  ["Clients", "Confirmation to report"],
  results.map((time, index) => [figure(SIZES[index]), figure(time, "ms")]),
);
await browser.close();
checkTarget("growth with ten times the deletions", results[1] / results[0], 10);
