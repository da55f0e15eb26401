// Times awkward inputs at one tenth and at full size. docs/performance.md gives the method.
import { chromium } from "@playwright/test";
import { launchOptions } from "../tests/e2e/support/browser.js";
import { CLIENTS, startDemo } from "../tests/e2e/support/demo.js";
import { startGateway } from "../tests/e2e/support/gateway.js";
import { AWKWARD_SHAPES } from "../tests/e2e/support/shapes.js";
import { openImport, timeUntil } from "./page.js";
import { checkTarget, figure, median, printTable } from "./report.js";

/** @typedef {{milliseconds: number, megabytes: number}} Cost */

const RUNS = 3;
const browser = await chromium.launch(launchOptions);
const demo = await startDemo(["--clients", "1"]);

/** @type {(shape: {file?: (size: number) => string, list?: (size: number) => string}, size: number) => Promise<Cost>} */
async function measureOnce({ file, list }, size) {
  const body = list?.(size);
  let servesShape = Boolean(file && list);
  const gateway = await startGateway(demo.origin, {
    intercept: ({ url }, outgoing) => servesShape && url.endsWith(CLIENTS) && outgoing.end(body),
  });
  const panel = await openImport(browser, gateway.panelUrl);
  let milliseconds;
  if (file) {
    milliseconds = await timeUntil(panel, ".plan tbody tr, [role=alert]", () =>
      panel.chooseFile(file(size)),
    );
  } else {
    await panel.link("Clients").click();
    servesShape = true;
    milliseconds = await timeUntil(panel, "a[href='#/clients/a']", () =>
      panel.button("Refresh").click(),
    );
  }
  const megabytes = await panel.page.evaluate(() => window.wasmMemory.buffer.byteLength / 1e6);
  await panel.page.close();
  gateway.stop();
  return { milliseconds, megabytes };
}

/** @type {(shape: object, size: number) => Promise<Cost>} */
async function measure(shape, size) {
  const runs = [];
  for (let run = 0; run < RUNS; run++) runs.push(await measureOnce(shape, size));
  return {
    milliseconds: median(runs.map((run) => run.milliseconds)),
    megabytes: median(runs.map((run) => run.megabytes)),
  };
}

const results = [];
try {
  for (const shape of AWKWARD_SHAPES)
    results.push({
      name: shape.name,
      tenth: await measure(shape, 1),
      whole: await measure(shape, 10),
    });
} finally {
  await demo.stop();
}
printTable(
  browser.version(),
  ["Input", "A tenth", "Its memory", "The whole", "Its memory"],
  results.map(({ name, tenth, whole }) => [
    name,
    ...[tenth, whole].flatMap((cost) => [
      figure(cost.milliseconds, "ms"),
      figure(cost.megabytes, "MB"),
    ]),
  ]),
);
await browser.close();
// A buffer grows by doubling, so memory that is in proportion can still grow up to twentyfold.
// A time that is in proportion grows tenfold, give or take the machine's noise.
for (const [key, limit] of Object.entries({ milliseconds: 15, megabytes: 20 })) {
  checkTarget(
    `growth with ten times the input, ${key}`,
    Math.max(...results.map(({ tenth, whole }) => whole[key] / tenth[key])),
    limit,
  );
}
checkTarget("memory, MB", Math.max(...results.map(({ whole }) => whole.megabytes)), 500);
