// A secret's life when the page goes, and work that meets an outage.
import { CLIENTS, CREATE } from "./support/demo.js";
import { expect, test } from "./support/fixtures.js";

const LOST = "The page was closed before its secrets were saved";
const stored = (page) => page.evaluate(() => JSON.stringify([sessionStorage, localStorage]));

async function plan(panel, demo, count) {
  await demo.only([]);
  await panel.open("#/import");
  const rows = Array.from({ length: count }, (_, index) => `probe-${index},probe`);
  await panel.chooseFile(["name,purpose", ...rows].join("\n"));
  await expect(panel.button(`Create ${count}`)).toBeVisible();
}

test("a reload names the client whose secret was unsaved, and keeps only its ID", async ({
  panel,
  page,
}) => {
  page.on("dialog", (dialog) => dialog.accept());
  await panel.open("#/new");
  const { id, secret } = await panel.create({ name: "forgotten" });
  await expect(page).toHaveTitle(/Unsaved secret/);
  expect(await stored(page)).toContain(id);
  expect(await stored(page)).not.toContain(secret);
  await page.reload();
  await expect(panel.alert.filter({ hasText: LOST })).toContainText(`forgotten ${id}`);
  await panel.button("Delete these clients").click();
  await panel.field("Type the number of clients").fill("1");
  await panel.button("Delete 1 client").click();
  await expect(panel.text(LOST)).toBeHidden();
});

test("after Done, a reload says nothing", async ({ panel, page }) => {
  await panel.open("#/new");
  const { id } = await panel.create();
  await panel.done();
  await expect(page).not.toHaveTitle(/Unsaved/);
  expect(await stored(page)).not.toContain(id);
  await page.reload();
  await expect(panel.table).toBeVisible();
  await expect(panel.text(LOST)).toBeHidden();
});

test("a create waits while the browser is offline, and is then sent once", async ({
  panel,
  demo,
  context,
}) => {
  await panel.open("#/new");
  await panel.fillForm({ name: "patient" });
  await context.setOffline(true);
  await panel.button("Create client").click();
  await expect(panel.text(/offline.*by itself/)).toBeVisible();
  expect(await demo.requests("POST", CLIENTS)).toHaveLength(0);
  await context.setOffline(false);
  await expect(panel.credentials).toBeVisible();
  expect(await demo.requests("POST", CLIENTS)).toHaveLength(1);
});

test("Retry sends only what was refused, and its secrets need a new tick", async ({
  panel,
  demo,
}) => {
  await plan(panel, demo, 6);
  await demo.fault({ ...CREATE, skip: 2, times: 2, status: 400 });
  await panel.button("Apply plan").click();
  await expect(panel.secrets).toContainText("4 clients created.");
  await panel.field("I have saved the secrets").check();
  await panel.button("Retry").click();
  await expect(panel.secrets).toContainText("6 clients created.");
  await expect(panel.button("Done")).toBeDisabled();
  expect(await demo.names()).toHaveLength(6);
  expect(await demo.requests("POST", CLIENTS)).toHaveLength(8);
});

test("a stray quote offers no client for deletion, and the plan says why", async ({
  panel,
  demo,
}) => {
  await demo.only(["a", "b", "c"].map((name) => ({ name })));
  await panel.open("#/import");
  await panel.chooseFile('name,role\n"a,OBSERVER\nb,OBSERVER\nc,OBSERVER\n');
  await expect(panel.text("Line 2 has a stray or unclosed quote")).toBeVisible();
  await expect(panel.plan.getByRole("checkbox")).toHaveCount(0);
});

test("a file in Shift_JIS is read rightly once that is chosen", async ({ panel, demo }) => {
  await demo.only([]);
  await panel.open("#/import");
  await panel.chooseFile(Buffer.from("name,role\n\x93\x8c\x8b\x9e,OBSERVER", "latin1"));
  await panel.field("Encoding").selectOption("Shift_JIS");
  await panel.expectPlan(["Create 東京"]);
});
