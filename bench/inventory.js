// What a full inventory adds to the list's first appearance. docs/performance.md gives the method.
import { chromium, expect } from "@playwright/test";
import { launchOptions } from "../tests/e2e/support/browser.js";
import { startDemo } from "../tests/e2e/support/demo.js";
import { Panel } from "../tests/e2e/support/panel.js";
import { probeClient, probeReport } from "../tests/e2e/support/probes.js";
import { VIEWPORT, timeFrames } from "./frames.js";
import { checkTarget, figure, median, printTable } from "./report.js";

const SIZE = 5_000;
const RUNS = 9;

const browser = await chromium.launch(launchOptions);
const demo = await startDemo(["--clients", "0"]);

/** @type {(context: import("@playwright/test").BrowserContext) => Promise<number>} */
async function timeVisit(context) {
  const page = await context.newPage();
  await page.addInitScript(timeFrames, "tbody tr");
  await page.goto(demo.url);
  const time = await page.evaluate(() => window.firstShown);
  await page.close();
  return time;
}

try {
  const names = Array.from({ length: SIZE }, (_, index) => `kubeturbo-site-${index}`);
  const clients = await demo.only(names.map((name) => probeClient(name)));
  const [empty, full] = await Promise.all(
    [0, 1].map(() => browser.newContext({ viewport: VIEWPORT })),
  );
  const [idle, panel] = await Promise.all(
    [empty, full].map(async (context) => new Panel(await context.newPage(), demo.url)),
  );
  await idle.open();
  await panel.open("#/probes");
  await panel.chooseReport(
    probeReport(
      clients.map(({ id }, index) => ({
        clientId: id,
        context: `cluster-${index >> 1}`,
        namespace: `turbo-${index % 2}`,
      })),
    ),
  );
  await expect(panel.button(`In use ${figure(SIZE)}`)).toBeVisible({ timeout: 60_000 });
  await panel.goto("#/import");
  const rows = names.map(
    (name, index) => `${name},probe,Platform team ${index % 40},Ticket ${index}`,
  );
  await panel.chooseFile(["name,purpose,owner,note", ...rows].join("\n"));
  await panel.button("Save to inventory").click();
  await expect(panel.text(`Saved ${figure(2 * SIZE)} values`)).toBeVisible({ timeout: 60_000 });
  await expect(panel.text("was not stored")).toBeHidden();
  const bytes = await panel.page.evaluate(
    () => Object.entries(localStorage).flat().join("").length,
  );
  await Promise.all([idle, panel].map(({ page }) => page.close()));

  const times = [[], []];
  for (let run = 0; run < RUNS; run++)
    for (const [index, context] of [empty, full].entries())
      times[index].push(await timeVisit(context));
  const [without, withInventory] = times.map(median);
  printTable(
    browser.version(),
    ["Clients and probes", "Stored", "List with the inventory", "Without it"],
    [
      [
        figure(SIZE),
        figure(bytes / 1000, "KB"),
        figure(withInventory, "ms"),
        figure(without, "ms"),
      ],
    ],
  );
  checkTarget("the list with a full inventory, against none", withInventory / without, 1.3);
} finally {
  await demo.stop();
  await browser.close();
}
