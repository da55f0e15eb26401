// Loading a probe report, and planning its rotation. docs/performance.md gives the method.
import { chromium } from "@playwright/test";
import { launchOptions } from "../tests/e2e/support/browser.js";
import { startDemo } from "../tests/e2e/support/demo.js";
import { probeClient, probeReport } from "../tests/e2e/support/probes.js";
import { openImport, timeUntil } from "./page.js";
import { checkTarget, figure, median, printTable } from "./report.js";

const SIZES = [1_000, 10_000];
const RUNS = 5;

const browser = await chromium.launch(launchOptions);

/**
 * Every client is named "kubeturbo", and each is used by two clusters.
 * @type {(size: number) => Promise<number[]>}
 */
async function measure(size) {
  const demo = await startDemo(["--clients", "0"]);
  try {
    const clients = await demo.only(Array(size / 2).fill(probeClient("kubeturbo")));
    const report = probeReport([...clients, ...clients].map(({ id }) => ({ clientId: id })));
    const [loads, plans] = [[], []];
    for (let run = 0; run < RUNS; run++) {
      const panel = await openImport(browser, demo.url);
      await panel.link("Probes").click();
      await panel.page.waitForTimeout(1000);
      loads.push(await timeUntil(panel, ".probes tbody tr", () => panel.chooseReport(report)));
      await panel.field("Select all that can be rotated").check();
      plans.push(
        await timeUntil(panel, ".plan:not(.probes) tbody tr", () =>
          panel.button("Rotate selected").click(),
        ),
      );
      await panel.page.close();
    }
    return [median(loads), median(plans)];
  } finally {
    await demo.stop();
  }
}

const results = [];
for (const size of SIZES) results.push(await measure(size));
printTable(
  browser.version(),
  ["Probes", "Report to table", "Selection to plan"],
  results.map((times, index) => [figure(SIZES[index]), ...times.map((time) => figure(time, "ms"))]),
);
await browser.close();
for (const [index, step] of ["table", "plan"].entries())
  checkTarget(
    `growth with ten times the probes, ${step}`,
    results[1][index] / results[0][index],
    10,
  );
