// A cold first load of the panel, and of Swagger UI. docs/performance.md gives the method.
import { cp, mkdtemp, readFile, readdir, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { gzipSync } from "node:zlib";
import { chromium } from "@playwright/test";
import { launchOptions } from "../tests/e2e/support/browser.js";
import { CLIENTS, startDemo } from "../tests/e2e/support/demo.js";
import { Panel } from "../tests/e2e/support/panel.js";
import { checkTarget, figure, median, printTable } from "./report.js";

/** @typedef {{bytes: number, milliseconds: number}} Load */

const RUNS = 9;
const SWAGGER = "node_modules/swagger-ui-dist";
const NETWORK = {
  offline: false,
  latency: 40,
  downloadThroughput: 1.25e6,
  uploadThroughput: 1.25e6,
};

/**
 * Swagger UI as it ships, gzipped as the panel is, with only the three client operations to show.
 * @returns {Promise<string>} its folder
 */
async function prepareSwagger() {
  const site = await mkdtemp(`${tmpdir()}/swagger-`);
  await cp(SWAGGER, site, { recursive: true, filter: (path) => !path.endsWith(".map") });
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
  for (const name of (await readdir(site)).filter((name) => /\.(css|html|js|json)$/.test(name))) {
    await writeFile(
      `${site}/${name}.gz`,
      gzipSync(await readFile(`${site}/${name}`), { level: 9 }),
    );
  }
  return site;
}

/**
 * Runs in the page.
 * @param {string} selector
 * @returns {void}
 */
function watchFor(selector) {
  window.shownAt = new Promise((resolve) => {
    new MutationObserver((_, observer) => {
      if (!document.querySelector(selector)) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now())));
    }).observe(document, { childList: true, subtree: true });
  });
}

/** @type {(browser: import("@playwright/test").Browser, url: string, selector: string) => Promise<Load>} */
async function loadCold(browser, url, selector) {
  // Swagger UI cannot run under the demo's security policy.
  const page = await browser.newPage({ bypassCSP: true, viewport: { width: 1366, height: 768 } });
  await new Panel(page, url).beginSession();
  await page.addInitScript(watchFor, selector);
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Network.enable");
  await devtools.send("Network.emulateNetworkConditions", NETWORK);
  await page.goto(url, { waitUntil: "commit" });
  const load = await page.evaluate(async (site) => {
    const milliseconds = await window.shownAt;
    const files = performance.getEntries().filter(({ name }) => name.startsWith(site));
    return { milliseconds, bytes: files.reduce((sum, file) => sum + file.encodedBodySize, 0) };
  }, url);
  await page.close();
  return load;
}

const { version } = JSON.parse(await readFile(`${SWAGGER}/package.json`, "utf8"));
const swaggerSite = await prepareSwagger();
const browser = await chromium.launch(launchOptions);
const subjects = [
  { name: "Turbokeys", selector: "tbody tr", server: await startDemo(["--clients", "100"]) },
  {
    name: `Swagger UI ${version}`,
    selector: ".opblock",
    server: await startDemo(["--site", swaggerSite]),
  },
];
/** @type {Load[][]} */
const loads = [[], []];
try {
  for (let run = 0; run < RUNS; run++) {
    for (const [index, { server, selector }] of subjects.entries()) {
      loads[index].push(await loadCold(browser, server.url, selector));
    }
  }
} finally {
  await Promise.all([browser.close(), ...subjects.map(({ server }) => server.stop())]);
  await rm(swaggerSite, { recursive: true });
}

const bytes = loads.map((runs) => median(runs.map((run) => run.bytes)));
const times = loads.map((runs) => runs.map((run) => run.milliseconds));
printTable(
  browser.version(),
  ["Page", "Files, gzipped", "Median time", "Fastest", "Slowest"],
  subjects.map(({ name }, index) => [
    name,
    figure(bytes[index] / 1000, "KB"),
    ...[median(times[index]), Math.min(...times[index]), Math.max(...times[index])].map((time) =>
      figure(time, "ms"),
    ),
  ]),
);
checkTarget("share of Swagger UI's bytes", bytes[0] / bytes[1], 0.5);
checkTarget("share of Swagger UI's time", median(times[0]) / median(times[1]), 0.5);
