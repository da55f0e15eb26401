// A first and a second visit to the panel, Swagger UI and a bare page. docs/performance.md gives the method.
import { cp, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { chromium } from "@playwright/test";
import { launchOptions } from "../tests/e2e/support/browser.js";
import { CLIENTS, startDemo } from "../tests/e2e/support/demo.js";
import { Panel } from "../tests/e2e/support/panel.js";
import { output } from "../tests/e2e/support/processes.js";
import { VIEWPORT, timeFrames } from "./frames.js";
import { checkTarget, figure, median, printTable, reportAim } from "./report.js";

/** @typedef {{bytes: number, shown: number, stages: Record<string, number>}} Load */

const RUNS = 9;
const BUDGET_BYTES = 260_000;
/** The site of another build, to compare with. */
const BASELINE = process.env.TURBOKEYS_BASELINE;
const SWAGGER = "node_modules/swagger-ui-dist";
const NETWORK = {
  offline: false,
  latency: 40,
  downloadThroughput: 1.25e6,
  uploadThroughput: 1.25e6,
};

/** @type {(source: string, filter?: (path: string) => boolean) => Promise<string>} */
async function copySite(source, filter) {
  const site = await mkdtemp(`${tmpdir()}/turbokeys-bench-`);
  await cp(source, site, { recursive: true, filter });
  return site;
}

/**
 * Swagger UI as it ships, with only the three client operations to show.
 * @returns {Promise<string>} its folder
 */
async function prepareSwagger() {
  const site = await copySite(SWAGGER, (path) => !/\.map$|-es-bundle|swagger-ui\.js$/.test(path));
  const operation = { responses: { 200: { description: "OK" } } };
  const paths = {
    [CLIENTS]: { get: operation, post: operation },
    [`${CLIENTS}/{id}`]: { delete: operation },
  };
  await writeFile(
    `${site}/api.json`,
    JSON.stringify({ openapi: "3.0.0", info: { title: "Clients", version: "3" }, paths }),
  );
  const initializer = await readFile(`${site}/swagger-initializer.js`, "utf8");
  await writeFile(
    `${site}/swagger-initializer.js`,
    initializer.replace(/url: ".*"/, 'url: "api.json", validatorUrl: null'),
  );
  return site;
}

/**
 * Runs in the page, once it has loaded.
 * @param {string} site
 * @returns {Promise<Load>}
 */
async function readTimes(site) {
  const shown = await window.firstShown;
  const entries = performance.getEntries();
  const files = entries.filter(({ name, startTime }) => name.startsWith(site) && startTime < shown);
  /** @type {(ending: string) => number} */
  const arrival = (ending) =>
    entries.find(({ name }) => name.split("?")[0].endsWith(ending))?.responseEnd;
  const stages = {
    "Page arrived": arrival("/"),
    "Loader arrived": arrival("boot.js"),
    "Module arrived": arrival("_bg.wasm"),
    "List arrived": arrival("/clients"),
    "Rows drawn": shown,
  };
  return { shown, stages, bytes: files.reduce((sum, file) => sum + file.encodedBodySize, 0) };
}

/** @type {(browser: import("@playwright/test").Browser, url: string, selector: string, locale?: string) => Promise<{cold: Load, warm: Load}>} */
async function visitTwice(browser, url, selector, locale) {
  // Swagger UI cannot run under the demo's security policy.
  const page = await browser.newPage({ bypassCSP: true, locale, viewport: VIEWPORT });
  await new Panel(page, url).beginSession();
  await page.addInitScript(timeFrames, selector);
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Network.enable");
  await devtools.send("Network.emulateNetworkConditions", NETWORK);
  /** @type {() => Promise<Load>} */
  const visit = async () => {
    await page.goto("about:blank");
    await page.waitForTimeout(500);
    await page.goto(url, { waitUntil: "commit" });
    return page.evaluate(readTimes, url.split("#")[0]);
  };
  const loads = { cold: await visit(), warm: await visit() };
  await page.close();
  return loads;
}

const { version } = JSON.parse(await readFile(`${SWAGGER}/package.json`, "utf8"));
const copies = [await prepareSwagger(), await copySite("bench/bare")];
for (const site of copies) await output("node", ["scripts/lib/compress.js", site]);
const subjects = await Promise.all(
  [
    ["Turbokeys", "dist", "tbody tr"],
    [`Swagger UI ${version}`, copies[0], ".opblock"],
    ["A bare page", copies[1], "tbody tr"],
    ["Turbokeys in Japanese", "dist", "tbody tr", "ja-JP"],
    ["Turbokeys in Chinese", "dist", "tbody tr", "zh-CN"],
    ["Turbokeys, opened at New client", "dist", ".client-form", undefined, "#/new"],
    ...(BASELINE
      ? [
          ["The baseline", BASELINE, "tbody tr"],
          ["The baseline, opened at New client", BASELINE, ".client-form", undefined, "#/new"],
        ]
      : []),
  ].map(async ([name, site, selector, locale, hash = ""]) => ({
    name,
    hash,
    locale,
    selector,
    runs: [],
    server: await startDemo(["--clients", "100", "--site", site]),
  })),
);
const browser = await chromium.launch(launchOptions);
try {
  for (let run = 0; run < RUNS; run++) {
    for (const { server, hash, selector, locale, runs } of subjects)
      runs.push(await visitTwice(browser, server.url + hash, selector, locale));
  }
} finally {
  await Promise.all([browser.close(), ...subjects.map(({ server }) => server.stop())]);
  await Promise.all(copies.map((site) => rm(site, { recursive: true })));
}

const results = subjects.map(({ name, runs }) => ({
  name,
  bytes: median(runs.map(({ cold }) => cold.bytes)),
  cold: median(runs.map(({ cold }) => cold.shown)),
  warm: median(runs.map(({ warm }) => warm.shown)),
}));
printTable(
  browser.version(),
  ["Page", "Files, in Brotli", "First visit", "Second visit"],
  results.map(({ name, bytes, cold, warm }) => [
    name,
    figure(bytes / 1000, "KB"),
    figure(cold, "ms"),
    figure(warm, "ms"),
  ]),
);
const { runs } = subjects[0];
const stages = Object.keys(runs[0].cold.stages);
printTable(
  browser.version(),
  ["Turbokeys", ...stages],
  Object.entries({ "First visit": "cold", "Second visit": "warm" }).map(([label, visit]) => [
    label,
    ...stages.map((stage) => figure(median(runs.map((run) => run[visit].stages[stage])), "ms")),
  ]),
);
const [panel, swagger, bare, japanese, chinese] = results;
for (const { name, cold } of [japanese, chinese])
  checkTarget(`${name}, times English`, cold / panel.cold, 1.15);
checkTarget("first visit, share of Swagger UI's time", panel.cold / swagger.cold, 0.7);
reportAim(
  "first visit, share of Swagger UI's time, against the aim",
  panel.cold / swagger.cold,
  0.45,
);
reportAim("second visit, times the bare page's", panel.warm / bare.warm, 1.25);
reportAim(
  "downloaded before the first rows, KB in Brotli",
  panel.bytes / 1000,
  BUDGET_BYTES / 1000,
);
