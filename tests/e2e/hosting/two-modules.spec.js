// The panel is two WebAssembly modules, and the second arrives after the list is on screen.
import { readFile, readdir } from "node:fs/promises";
import { CLIENTS, CREATE } from "../support/demo.js";
import { expect, test } from "../support/fixtures.js";
import { ROOT } from "../support/processes.js";
import { needsReleaseBuild } from "../support/programs.js";

test.beforeEach(needsReleaseBuild);

const SECOND = { method: "GET", path: "turbokeys-work-" };
const FAILURE = "could not be downloaded";

const writes = async (demo) => [
  ...(await demo.requests("POST", CLIENTS)),
  ...(await demo.requests("DELETE", CLIENTS)),
];

async function openWithoutSecondModule(panel, demo, fault) {
  await demo.fault({ ...SECOND, ...fault });
  await panel.open();
  await expect(panel.rows).toHaveCount(12);
  await demo.arrival(SECOND);
}

test("signing in and searching need only the first module", async ({ panel, demo }) => {
  await demo.fault({ ...SECOND, hold: true });
  await panel.goto();
  await panel.signIn();
  await panel.field("Search clients").fill("staging");
  await expect(panel.rows).toHaveCount(1);
  await demo.expireSessions();
  await panel.comeBack();
  await panel.signIn();
  await expect(panel.page.getByRole("dialog")).toBeHidden();
});

test("a URL that needs the second module fetches both modules in parallel", async ({
  panel,
  page,
  demo,
}) => {
  await panel.beginSession();
  await demo.fault({ path: "_bg.wasm", hold: true });
  await page.goto(`${demo.url}#/new`, { waitUntil: "commit" });
  await demo.arrival(SECOND);
  await demo.release();
  await expect(panel.field("Name")).toBeVisible();
  await demo.arrival(SECOND, 1);
});

for (const [control, click, opened] of [
  ["Delete", (panel) => panel.button("Delete kubeturbo-staging").click(), "Type the client name"],
  ["New client", (panel) => panel.link("New client").click(), "Name"],
]) {
  test(`a click on ${control} is kept until the second module has arrived`, async ({
    panel,
    page,
    demo,
  }) => {
    await openWithoutSecondModule(panel, demo, { hold: true });
    await click(panel);
    await expect(page.getByRole("status").filter({ hasText: "Loading" })).toBeVisible();
    await demo.release();
    await expect(panel.field(opened)).toBeVisible();
    await expect(panel.text("Loading…")).toBeHidden();
  });
}

for (const fault of [{ status: 404 }, { status: 200, body: "<html>" }, { drop: true }]) {
  test(`a second module that fails with ${JSON.stringify(fault)} can be tried again`, async ({
    panel,
    demo,
  }) => {
    await openWithoutSecondModule(panel, demo, fault);
    await expect(panel.alert).toContainText(FAILURE);
    await panel.button("Delete kubeturbo-staging").click();
    await demo.arrival(SECOND, 2);
    await expect(panel.alert).toContainText(FAILURE);
    await expect(panel.button("Reload")).toBeVisible();
    await panel.field("Search clients").fill("staging");
    await expect(panel.rows).toHaveCount(1);
    expect(await writes(demo)).toEqual([]);

    await demo.heal();
    await panel.button("Try again").click();
    await expect(panel.field("Type the client name")).toBeVisible();
    await expect(panel.alert).toBeHidden();
  });
}

test("a download that stalls times out, and Try again bypasses a cached error page", async ({
  panel,
  demo,
}) => {
  await panel.shortenTimeouts();
  await openWithoutSecondModule(panel, demo, { hold: true });
  await expect(panel.alert).toContainText(FAILURE);
  await demo.heal();
  const headers = { "Cache-Control": "max-age=3600" };
  await demo.fault({ ...SECOND, status: 200, body: "<html>", headers, times: 1 });
  await panel.button("Try again").click();
  await demo.arrival(SECOND, 2);
  await panel.page.reload();
  await panel.button("Try again").click();
  await panel.link("New client").click();
  await expect(panel.field("Name")).toBeVisible();
});

test("boot.js and the translations are requested under the build's hash", async ({
  panel,
  demo,
}) => {
  await panel.beginSession();
  await panel.goto("?lang=ja");
  await demo.arrival(SECOND);
  const hash = (await demo.requests(SECOND.method, SECOND.path))[0].url.match(/-(\w+)\.wasm/)[1];
  for (const name of ["boot.js", "messages-ja.json"])
    expect(await demo.requests("GET", name)).toMatchObject([
      { url: expect.stringContaining(`?${hash}`) },
    ]);
});

test("without a network, the list and the second module each report their failure", async ({
  panel,
  demo,
  context,
}) => {
  await openWithoutSecondModule(panel, demo, { drop: true });
  await context.setOffline(true);
  await panel.button("Refresh").click();
  await expect(panel.alert).toContainText([FAILURE, "may be out of date"]);
  await expect(panel.rows).toHaveCount(12);

  await demo.heal();
  await context.setOffline(false);
  await panel.button("Refresh").click();
  await panel.link("New client").click();
  await expect(panel.field("Name")).toBeVisible();
  await expect(panel.alert).toHaveCount(0);
});

test("Reload recovers from an upgrade", async ({ panel, demo }) => {
  await openWithoutSecondModule(panel, demo, { status: 404, times: 2 });
  await expect(panel.alert).toContainText(FAILURE);
  await panel.link("New client").click();
  await demo.arrival(SECOND, 2);
  await panel.button("Reload").click();
  await expect(panel.field("Name")).toBeVisible();
});

test("a secret is shown even if the network fails after its request was sent", async ({
  panel,
  page,
  demo,
}) => {
  await panel.open("#/new");
  await demo.fault({ ...CREATE, hold: true });
  await panel.submitForm();
  await demo.arrival(CREATE);
  await page.route("**/*", (route) => route.abort());
  await demo.release();
  expect((await panel.shownCredentials()).secret).toBe((await demo.clients()).at(-1).secret);
  expect(await panel.snippet("Python")).toContain("CLIENT_SECRET");
});

test("a tab that returns to the list after a crash still reports its unsaved secret", async ({
  panel,
  page,
  demo,
}) => {
  page.on("dialog", (dialog) => dialog.accept());
  await panel.open("#/new");
  const { id } = await panel.create();
  await demo.fault({ ...SECOND, hold: true });
  await page.route("**/*", (route) => route.fallback()); // Routing switches the cache off.
  await page.reload();
  await expect(panel.rows).toHaveCount(13);
  await demo.arrival(SECOND, 2);
  await demo.release();
  await expect(panel.alert).toContainText(id);
});

test("both modules and their script have one hash in their names", async () => {
  const names = (await readdir(`${ROOT}/dist`)).filter((name) =>
    /^turbokeys-.*\.(js|wasm)$/.test(name),
  );
  const hashes = names.map((name) => name.match(/-([\da-f]{16})[._]/)[1]);
  expect(hashes).toEqual(Array(3).fill(hashes[0]));
  const page = await readFile(`${ROOT}/dist/index.html`, "utf8");
  for (const name of names) expect(page).toContain(name);
});

test("the first module has none of the second one's texts", async () => {
  const name = (await readdir(`${ROOT}/dist`)).find((name) => name.endsWith("_bg.wasm"));
  const bytes = await readFile(`${ROOT}/dist/${name}`, "latin1");
  expect(bytes).toContain("Search clients");
  for (const text of [
    "Apply plan",
    "kubectl",
    "Run the check",
    "I have saved the secret",
    "Request token",
  ])
    expect(bytes.includes(text), text).toBe(false);
});
