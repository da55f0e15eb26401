// The static files, on any host. nginx-package.spec.js covers our own nginx.
import { readFile, readdir } from "node:fs/promises";
import { brotliCompressSync } from "node:zlib";
import { expect, test } from "../support/fixtures.js";
import { POLICY } from "../support/package.js";
import { ROOT } from "../support/processes.js";
import { needsReleaseBuild } from "../support/programs.js";

/** These keep the sizes from growing unnoticed. docs/performance.md has the current figures. */
const FIRST_DOWNLOAD_CEILING_BYTES = 280_000;
const TOTAL_CEILING_BYTES = 696_000;

test.beforeEach(needsReleaseBuild);

test("the first download and the whole site stay under their ceilings in Brotli", async () => {
  const names = (await readdir(`${ROOT}/dist`)).filter(
    (name) => !/\.(gz|br)$|^(messages|encryption)-/.test(name),
  );
  expect(names.filter((name) => name.endsWith(".wasm"))).toHaveLength(2);
  let [first, total] = [0, 0];
  for (const name of names) {
    const bytes = brotliCompressSync(await readFile(`${ROOT}/dist/${name}`)).length;
    total += bytes;
    if (!name.startsWith("turbokeys-work-")) first += bytes;
  }
  expect(first).toBeLessThanOrEqual(FIRST_DOWNLOAD_CEILING_BYTES);
  expect(total).toBeLessThanOrEqual(TOTAL_CEILING_BYTES);
});

test("the demo sends Brotli to a browser", async ({ panel, page }) => {
  const module = page.waitForResponse(/\.wasm$/);
  await panel.open();
  expect((await module).headers()["content-encoding"]).toBe("br");
});

test("the page runs under the strict CSP, and fetches each file once and no fonts", async ({
  panel,
  page,
  demo,
}) => {
  expect((await page.request.get(demo.url)).headers()["content-security-policy"]).toBe(POLICY);
  await panel.open("index.html");
  await expect(panel.rows).toHaveCount(12);
  await panel.link("New client").click();
  await expect(panel.field("Name")).toBeVisible();
  const endings = (await demo.requests("GET", "/oauth-clients/")).map(
    ({ url }) => url.match(/\.(\w+)(\?\w+)?$/)?.[1],
  );
  expect(endings.filter((ending) => ending && ending !== "svg").sort()).toEqual([
    "css",
    "html",
    "js",
    "js",
    "json",
    "wasm",
    "wasm",
  ]);
});

test("both modules load when they are served as octet-stream", async ({ panel, page }) => {
  await page.route("**/*.wasm", async (route) =>
    route.fulfill({
      body: await (await route.fetch()).body(),
      contentType: "application/octet-stream",
    }),
  );
  await panel.open();
  await expect(panel.rows).toHaveCount(12);
  await panel.link("New client").click();
  await expect(panel.field("Name")).toBeVisible();
});

for (const [what, fault, message] of [
  ["a missing module", { path: ".wasm", status: 404 }, /could not start.*404/],
  ["a damaged module", { path: ".wasm", status: 200, body: "<html>" }, /could not start/],
  ["a missing script", { path: "/turbokeys-", skip: 1, status: 404 }, /could not start/],
  [
    "settings that are not JSON",
    { path: "settings.json", status: 200, body: "{" },
    /settings.json cannot be used/,
  ],
  [
    "an API on another origin",
    { path: "settings.json", status: 200, body: '{"apiBase": "//other.test/api"}' },
    /apiBase must be a path on this origin/,
  ],
]) {
  test(`${what} gives a message, not a blank page`, async ({ panel, demo }) => {
    await demo.fault(fault);
    await panel.goto();
    await expect(panel.alert).toContainText(message);
  });
}

test("a missing boot.js shows a message after a delay", async ({ panel, page, demo }) => {
  await demo.fault({ path: "boot.js", status: 404 });
  await panel.goto();
  await page.evaluate(() => document.getAnimations().forEach((animation) => animation.finish()));
  await expect(panel.text("Turbokeys could not load its files")).toBeVisible();
});

test("without settings.json the defaults apply, and the URL cannot override them", async ({
  panel,
  demo,
}) => {
  await demo.fault({ path: "settings.json", status: 404 });
  await panel.open("?apiBase=/elsewhere#/?apiBase=/elsewhere");
  await expect(panel.rows).toHaveCount(12);
  expect(await demo.requests("GET", "/elsewhere/")).toEqual([]);
});

test("a browser without WebAssembly gets a message", async ({ panel, page }) => {
  await page.addInitScript(() => delete window.WebAssembly);
  await panel.goto();
  await expect(panel.alert).toContainText("needs WebAssembly");
});

test.describe("without JavaScript", () => {
  test.use({ javaScriptEnabled: false });
  test("the page shows a message in each language", async ({ panel, page }) => {
    await panel.goto();
    await expect(page.locator("noscript p")).toBeVisible();
    const said = await page.locator("noscript span").allTextContents();
    expect(said).toEqual([
      "Turbokeys needs JavaScript. Allow it for this site, then reload.",
      expect.stringMatching(/\p{Script=Hiragana}/u),
      expect.stringMatching(/\p{Script=Han}/u),
    ]);
  });
});

test.describe("when the code panics", () => {
  test.use({ allowsPageErrors: true });
  test("a message appears, and an unsaved secret stays on screen", async ({ panel, page }) => {
    await panel.open("#/new");
    const client = await panel.create();
    // Leptos unwraps the result of this call, so the module really panics.
    await page.evaluate(() => {
      document.createElement = new Proxy(document.createElement, {
        apply(create, self, [tag]) {
          if (tag === "input") throw new Error("sabotage");
          return create.call(self, tag);
        },
      });
    });
    await panel.field("Format").selectOption("Kubernetes Secret");
    await expect(panel.credentials.getByRole("alert")).toContainText("stopped because of a bug");
    expect(await panel.shownCredentials()).toEqual(client);
  });
});
