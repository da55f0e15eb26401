// Requests to create and delete that overlap each other, a reload, another tab or another user.
import { CLIENTS, CREATE, DELETE, LIST } from "../support/demo.js";
import { expect, test } from "../support/fixtures.js";
import { Panel } from "../support/panel.js";
import { UNCONFIRMED, startReplacing } from "../support/replacing.js";

const named = (prefix, count) =>
  Array.from({ length: count }, (_, index) => ({ name: `${prefix}-${index}` }));

async function askToDeleteAfterFailedReplacement(panel, demo) {
  await startReplacing(panel, demo);
  await demo.fault({ ...CREATE, status: 504, times: 1 });
  await panel.button("Create client").click();
  await expect(panel.alert).toContainText("was probably not created");
  await panel.link("Clients").click();
  await panel.button("Delete app").click();
  await expect(panel.field("Type the client name")).toBeVisible();
}

test("a deletion does not act on a list until it knows whose session that was", async ({
  panel,
  demo,
}) => {
  await demo.only([{ name: "app", createdAt: 1_700_000_000 }, { name: "app-v2" }]);
  await panel.open();
  await panel.button("Delete app").click();
  await expect(panel.field("Type the client name")).toBeVisible();
  await panel.beginSession("siteadmin");
  await demo.fault({ method: "GET", path: "/users/me", hold: true });
  const listed = panel.page.waitForEvent("requestfinished", (request) =>
    request.url().includes(CLIENTS),
  );
  await panel.confirmDelete("app");
  await listed;
  await demo.release();
  await expect(panel.dialog("Delete")).toBeHidden();
  expect(await demo.names()).toContain("app");
});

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
  await expect(panel.dialog("Delete 12")).toContainText(/no longer signed in.*was stopped: 8/);
  await panel.button("Close").click();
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
  await expect(panel.dialog("Delete 4 clients")).toContainText("4 clients deleted");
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
  await expect(panel.dialog("Delete 2").getByRole("listitem")).toHaveText([
    /b-v3.*may be.*has switched/,
    /a-v2/,
  ]);
});

test("a replacement with another role is questioned in the plan and before a deletion", async ({
  panel,
  demo,
}) => {
  await demo.only([{ name: "api" }, { name: "api-v2", role: "AUTOMATOR" }, { name: "other" }]);
  await panel.open("#/import");
  await panel.chooseFile("name,role\napi,AUTOMATOR");
  await expect(panel.planRows.filter({ hasText: "Superseded" })).toContainText("The roles differ");
  await panel.link("Clients").click();
  await panel.field("Select api").check();
  await panel.button("Delete selected").click();
  await expect(panel.dialog("Delete 1")).toContainText("The roles differ");
});

test("a list that was requested at start-up counts from that time", async ({
  panel,
  context,
  demo,
}) => {
  await startReplacing(panel, demo);
  const late = new Panel(await context.newPage(), demo.url);
  let startModule;
  const created = new Promise((resolve) => (startModule = resolve));
  await late.page.route("**/*_bg.wasm", (route) => created.then(() => route.continue()));
  const earlyList = late.page.waitForResponse(`**${CLIENTS}`);
  await late.page.goto(demo.url, { waitUntil: "commit" });
  await earlyList;
  await demo.fault({ ...CREATE, status: 504, afterEffect: true });
  await panel.button("Create client").click();
  await expect(panel.alert).toContainText("its secret is lost");
  await panel.page.close();
  startModule();
  await late.button("Delete app").click();
  await expect(late.dialog("Delete")).toContainText(UNCONFIRMED);
});
