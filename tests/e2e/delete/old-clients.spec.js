// Requests to create and delete that overlap each other, a reload, another tab or another user.
import { readFile } from "node:fs/promises";
import { CLIENTS, CREATE, DELETE, LIST } from "../support/demo.js";
import { expect, test } from "../support/fixtures.js";
import { Panel } from "../support/panel.js";
import { ROOT } from "../support/processes.js";

const LOST = "Some secrets may not have been saved";
const UNCONFIRMED = "secret was never confirmed as saved";

const named = (prefix, count) =>
  Array.from({ length: count }, (_, index) => ({ name: `${prefix}-${index}` }));

async function startReplacing(panel, demo) {
  const [old] = await demo.only([{ name: "app" }]);
  await panel.open(`#/clients/${old.id}/replace`);
  await expect(panel.field("Name")).toHaveValue("app-v2");
}

async function showReplacementsSecret(panel, demo) {
  await startReplacing(panel, demo);
  await panel.button("Create client").click();
  await expect(panel.credentials).toBeVisible();
}

async function askToDeleteAfterFailedReplacement(panel, demo) {
  await startReplacing(panel, demo);
  await demo.fault({ ...CREATE, status: 504, times: 1 });
  await panel.button("Create client").click();
  await expect(panel.alert).toContainText("was probably not created");
  await panel.link("Clients").click();
  await panel.button("Delete app").click();
  await expect(panel.field("Type the client name")).toBeVisible();
}

/** A window that a page opens starts with a copy of its session storage, as a duplicated tab does. */
async function duplicate(panel) {
  const opened = panel.page.context().waitForEvent("page");
  await panel.page.evaluate(() => void open(location.pathname));
  const copy = new Panel(await opened, panel.url);
  await expect(copy.table).toBeVisible();
  return copy;
}

async function expectGuardedDialog(panel, name = "app") {
  await panel.button(`Delete ${name}`).click();
  await expect(panel.dialog("Delete")).toContainText(new RegExp(`${UNCONFIRMED}.*${name}-v2`));
  await panel.field("Type the client name").fill(name);
  await expect(panel.button("Delete client")).toBeDisabled();
}

test("a bulk delete sends no more requests after another user signs in", async ({
  panel,
  demo,
}) => {
  await demo.only([...named("first", 12), ...named("second", 8)]);
  await panel.open("#/?q=first");
  await panel.field("Select this page").check();
  await demo.fault({ ...DELETE, hold: true, times: 8 });
  await panel.confirmBulkDelete(12);
  await demo.arrival(DELETE, 4);

  await panel.beginSession("siteadmin");
  await panel.comeBack();
  await expect(panel.page.getByRole("dialog")).toBeHidden();
  await panel.field("Search clients").fill("second");
  await panel.field("Select this page").check();
  await panel.confirmBulkDelete(8);
  // The browser has only six connections, so the second run's requests may be queued.
  await expect.poll(async () => (await demo.names()).length).toBeLessThan(16);
  await demo.heal();
  await demo.release();

  await expect(panel.text("8 clients deleted")).toBeVisible();
  expect(await demo.names()).toEqual(Array(8).fill(expect.stringMatching(/^first/)));
  expect(await demo.requests("DELETE", CLIENTS)).toHaveLength(12);
});

test("an old client is not deleted while its replacement's secret has not arrived", async ({
  panel,
  demo,
}) => {
  await startReplacing(panel, demo);
  await demo.fault({ ...CREATE, hold: true });
  await panel.button("Create client").click();
  await demo.arrival(CREATE);
  await panel.link("Clients").click();
  await panel.button("Refresh").click();
  await expect(panel.link("app-v2")).toBeVisible();
  await panel.button("Delete app").click();
  await expect(panel.alert).toContainText(/secret has not arrived.*app-v2/);
  await panel.field("Type the client name").fill("app");
  await expect(panel.button("Delete client")).toBeDisabled();

  await demo.release();
  await panel.field("I have saved the secret", panel.credentials).check();
  await panel.button("Done").click();
  expect(await demo.requests("DELETE", CLIENTS)).toEqual([]);
  await panel.button("Delete client").click();
  await expect(panel.names).toHaveText(["app-v2"]);
});

test("after a reload and Dismiss, the delete dialog warns, and the user can confirm there", async ({
  panel,
  page,
  demo,
}) => {
  page.on("dialog", (dialog) => dialog.accept());
  await showReplacementsSecret(panel, demo);
  await page.reload();
  await panel.button("Dismiss").click();
  await panel.link("Clients").click();
  await expectGuardedDialog(panel);
  await panel.field("I have saved the secret").check();
  await panel.button("Delete client").click();
  await expect(panel.names).toHaveText(["app-v2"]);
  expect(await page.evaluate(() => sessionStorage.length)).toBe(0);
});

test("a secret that is confirmed in the notice needs no warning", async ({ panel, page, demo }) => {
  page.on("dialog", (dialog) => dialog.accept());
  await showReplacementsSecret(panel, demo);
  await page.reload();
  await panel.button("I have saved the secret").click();
  await expect(panel.text(LOST)).toBeHidden();
  await panel.link("Clients").click();
  await panel.delete("app");
  await expect(panel.names).toHaveText(["app-v2"]);
});

test("a duplicated tab reports no lost secret, before or after the first tab saves", async ({
  panel,
  page,
  demo,
}) => {
  await showReplacementsSecret(panel, demo);
  const copy = await duplicate(panel);
  await expectGuardedDialog(copy);
  const stored = () => copy.page.evaluate(() => Object.values(sessionStorage).join());
  await expect.poll(stored).toContain('"isDismissed":true');
  await expect(copy.text(LOST)).toBeHidden();

  await panel.done();
  await expect.poll(stored).toBe("");
  await expect(copy.button("Delete client")).toBeEnabled();
  await page.close();
  await copy.page.reload();
  await copy.delete("app");
  await expect(copy.names).toHaveText(["app-v2"]);
  await expect(copy.alert).toBeHidden();
});

test("without BroadcastChannel, a duplicated tab warns but does not report a lost secret", async ({
  panel,
  context,
  demo,
}) => {
  await context.addInitScript(() => delete window.BroadcastChannel);
  await showReplacementsSecret(panel, demo);
  const copy = await duplicate(panel);
  await expect(copy.alert).toContainText(/may not have been saved.*duplicated/);
  await expect(copy.alert).not.toContainText("lost");
});

test("a secret that is unsaved in one tab guards the old client in another", async ({
  panel,
  context,
  demo,
}) => {
  await showReplacementsSecret(panel, demo);
  const other = new Panel(await context.newPage(), demo.url);
  await other.goto();
  await expectGuardedDialog(other);
});

test("a deletion that takes effect but returns 503, then 404 on retry, counts as deleted", async ({
  panel,
  demo,
}) => {
  const fault = { ...DELETE, status: 503, afterEffect: true, times: 1 };
  await demo.only(named("old", 2));
  await panel.open();
  await panel.field("Select this page").check();
  await demo.fault(fault);
  await panel.confirmBulkDelete(2);
  await expect(panel.text("2 clients deleted")).toBeVisible();
  await expect(panel.text("Already deleted")).toBeHidden();
  await panel.button("Close").click();

  await panel.goto("#/check");
  await demo.fault(fault);
  await panel.runCheck();
  await expect(panel.text("Failed: 0")).toBeVisible();
});

test("after a lost connection, Check again offers Retry, and a late client is reported", async ({
  panel,
  page,
  demo,
}) => {
  await demo.only([]);
  await panel.open("#/import");
  await panel.planProbes(3);
  let drops = 1;
  await page.route(`**${CLIENTS}`, (route) =>
    route.request().postData()?.includes("probe-1") && drops-- > 0
      ? route.abort()
      : route.fallback(),
  );
  await panel.button("Apply plan").click();
  await expect(panel.secrets).toContainText("does not seem to have been created");
  await expect(panel.button("Retry")).toBeHidden();
  await panel.button("Check again").click();
  await panel.button("Retry").click();
  await expect(panel.secrets).toContainText("3 clients created.");
  const { "index.csv": index } = await panel.downloadAll();
  for (const { id } of await demo.clients()) expect(index).toContain(id);
  await panel.done();

  const late = await demo.add({
    name: "probe-1",
    role: "PROBE_ADMIN",
    methods: ["client_secret_post"],
  });
  await panel.comeBack();
  await expect(panel.alert).toContainText(new RegExp(`its secret is lost.*${late.id}`));
});

test("a row whose client appears just before Retry reports the lost secret", async ({
  panel,
  demo,
}) => {
  await demo.only([]);
  await panel.open("#/import");
  await panel.planProbes(1);
  await demo.fault({ ...CREATE, status: 504, times: 1 });
  await panel.button("Apply plan").click();
  await panel.button("Check again").click();
  await expect(panel.button("Retry")).toBeVisible();
  await demo.add({ name: "probe-0", role: "PROBE_ADMIN", methods: ["client_secret_post"] });
  await panel.button("Retry").click();
  const results = panel.page.getByRole("table", { name: "Results" });
  await expect(results).toContainText("its secret is lost");
  await panel.button("Delete this client", results).click();
  expect(await demo.requests("POST", CLIENTS)).toHaveLength(1);
});

test("a replacement that the server creates late is found before the old client is deleted", async ({
  panel,
  demo,
}) => {
  await askToDeleteAfterFailedReplacement(panel, demo);
  await demo.add({ name: "app-v2" });
  await panel.confirmDelete("app");
  await expect(panel.text(UNCONFIRMED)).toBeVisible();
  expect(await demo.requests("DELETE", CLIENTS)).toEqual([]);
});

test("an old client is kept if the list cannot show whether its replacement was created late", async ({
  panel,
  demo,
}) => {
  await askToDeleteAfterFailedReplacement(panel, demo);
  await demo.fault({ ...LIST, status: 502 });
  await panel.confirmDelete("app");
  await expect(panel.text(/cannot tell whether the replacement “app-v2”/)).toBeVisible();
  expect(await demo.requests("DELETE", CLIENTS)).toEqual([]);

  await demo.heal();
  await panel.delete("app");
  await expect(panel.text("“app” was deleted.")).toBeVisible();
});

test("a retry checks only the replacements of the clients that it deletes", async ({
  panel,
  demo,
}) => {
  const names = ["a", "a-v2", "b", "b-v2", "c", "c-v2"];
  await demo.only(names.map((name) => ({ id: `id-${name}-id`, name })));
  await panel.open();
  for (const name of ["a", "b", "c", "c-v2"]) await panel.field(`Select ${name}`).check();
  for (const name of ["a", "c"])
    await demo.fault({ method: "DELETE", path: `id-${name}-id`, status: 500, times: 1 });
  await panel.confirmBulkDelete(4);
  await expect(panel.button("Retry 2 failed")).toBeVisible();
  await demo.only((await demo.clients()).filter(({ name }) => name !== "b-v2"));
  await panel.button("Retry 2 failed").click();
  await expect.poll(demo.names).toEqual(["a-v2"]);
  await expect(panel.dialog("Delete 2 clients")).toContainText("2 clients deleted");
});

test("clicking Delete on two clients while the list is slow opens the second one's dialog", async ({
  panel,
  demo,
}) => {
  await demo.only(["a", "a-v2", "b", "b-v2"].map((name) => ({ name })));
  await panel.open();
  await expect(panel.rows).toHaveCount(4);
  await demo.fault({ ...LIST, hold: true });
  // Click both buttons in one task, so that the first dialog cannot open between the clicks.
  const buttons = await Promise.all(
    ["a", "b"].map((name) => panel.button(`Delete ${name}`).elementHandle()),
  );
  await panel.page.evaluate((buttons) => buttons.forEach((button) => button.click()), buttons);
  await expect(panel.page.getByRole("dialog")).toHaveAccessibleName("Delete “b”?");
});

test("the delete dialogs name each replacement, and say that the consumer must switch", async ({
  panel,
  demo,
}) => {
  await demo.only(["a", "a-v2", "b", "b-v3"].map((name) => ({ name })));
  await panel.open();
  await panel.button("Delete a").click();
  await expect(panel.dialog("Delete")).toContainText(/“a-v2”.*after its consumer has switched/);
  await panel.button("Cancel").click();
  for (const name of ["a", "b"]) await panel.field(`Select ${name}`).check();
  await panel.button("Delete selected").click();
  await expect(panel.dialog("Delete 2")).toContainText("after their consumers have switched");
  await expect(panel.dialog("Delete 2").getByRole("listitem")).toHaveText([/b-v3/, /a-v2/]);
});

test("a tab with the three storage keys of version 1 is migrated", async ({
  panel,
  page,
  demo,
}) => {
  const clients = { "old-a": "a", lost: "a-v2", unsaved: "c", "test-client": "turbokeys-check-1" };
  await demo.only(Object.entries(clients).map(([id, name]) => ({ id, name })));
  const sample = await readFile(`${ROOT}/tests/fixtures/tab-storage-v1.json`, "utf8");
  await panel.open();
  await page.evaluate(
    (stored) => void Object.assign(sessionStorage, stored),
    JSON.parse(sample.replaceAll(/http:[^"]*(?=\/api)/g, demo.origin)),
  );
  await page.reload();
  await expect(panel.alert).toHaveText([/1 request.*c unsaved/, /“turbokeys-check-1”/]);
  await expectGuardedDialog(panel, "a");
  expect(await page.evaluate(() => Object.keys(sessionStorage))).toEqual([
    `turbokeys.ledger ${demo.origin}/api/v3`,
  ]);
});
