// Owners, notes, the instance's settings, and their backup.
import { parse } from "csv-parse/sync";
import { CREATE, LIST } from "../support/demo.js";
import { expect, test } from "../support/fixtures.js";
import { AWKWARD_NAME, Panel } from "../support/panel.js";
import { probeClient, probeReport } from "../support/probes.js";

const DAY = 86_400;
const daysAgo = (days) => Math.round(Date.now() / 1000) - days * DAY;
const rowsOf = (csv) => parse(csv, { bom: true, columns: true });
const headings = (panel) => panel.table.getByRole("columnheader");
const stored = (page) => page.evaluate(() => JSON.stringify(localStorage));
const REMINDER = "Export all clients to back them up";

async function editDetails(panel, name, values) {
  await panel.link("Clients").click();
  await panel.link(name).click();
  await panel.button("Edit details").click();
  for (const [field, value] of Object.entries(values)) await panel.field(field).fill(value);
  await panel.button("Save").click();
}

async function editSettings(panel, values) {
  await panel.button("Administrator").click();
  await panel.button("Instance settings").click();
  for (const [field, value] of Object.entries(values)) await panel.field(field).fill(value);
  await panel.button("Save").click();
}

async function saveToInventory(panel, text) {
  await panel.goto("#/import");
  await panel.chooseFile(text);
  await panel.button("Save to inventory").click();
}

test("an owner is shown and searched in every tab, and passes to a replacement with its own name", async ({
  panel,
  page,
  context,
  demo,
}) => {
  await demo.only([{ name: "other" }]);
  await panel.open();
  await expect(headings(panel).filter({ hasText: /Owner|Clusters|Status/ })).toHaveText(["Status"]);
  const watcher = new Panel(await context.newPage(), demo.url);
  await watcher.goto("#/?q=finance");
  await panel.link("New client").click();
  await panel.field("Owner").fill(" Finance ");
  await panel.field("Note").fill("Monthly costs");
  const { secret } = await panel.create({ name: "costs" });
  await panel.done();
  await watcher.comeBack();
  await expect(watcher.rows).toHaveText([/costs.*Finance.*Rotate by/]);
  expect(await stored(page)).not.toContain(secret);

  await panel.link("costs").click();
  await panel.link("Replace").click();
  await expect(panel.field("Note")).toHaveValue("Monthly costs");
  await panel.create({ name: "renamed" });
  await panel.done();
  await watcher.goto("#/?q=finance&sort=name");
  await watcher.page.reload();
  await expect(watcher.rows).toHaveText([/costs.*Has a replacement/, /renamed.*Finance/]);
  await watcher.field("Select this page").check();
  await watcher.button("Delete selected").click();
  await expect(watcher.alert).toContainText("1 replacement will be deleted too");
});

test("a client is due at its own age or else the instance's, and bad input keeps the dialog open", async ({
  panel,
  demo,
}) => {
  await demo.only([40, 100, 400].map((days) => ({ name: `d${days}`, createdAt: daysAgo(days) })));
  const expectFiltered = async (filter, names) => {
    await panel.goto(`#/?${filter}`);
    await expect(panel.names).toHaveText(names);
  };
  await panel.open();
  await expectFiltered("status=due", ["d400"]);
  await editSettings(panel, { "Rotate after": "3m" });
  await expect(panel.alert).toContainText("months or minutes");
  await panel.field("Rotate after").fill("90");
  await panel.button("Save").click();
  await expect(panel.names).toHaveText(["d100", "d400"]);
  await editDetails(panel, "d400", {
    "Rotate after": "2 years",
    Note: await demo.token(await demo.add({})),
  });
  await expect(panel.alert).toContainText("contains an access token");
  await panel.field("Note").fill("");
  await panel.button("Save").click();
  await expectFiltered("status=due", ["d100"]);
  await expectFiltered("finding=older-than-a-year", ["d400"]);
});

test("the label names the instance, an observer sees nothing, and one button forgets it all", async ({
  panel,
  page,
}) => {
  page.on("dialog", (dialog) => dialog.accept());
  await panel.open("#/probes");
  await panel.chooseSampleReport();
  await editSettings(panel, { "Instance label": "Production" });
  await expect(page.getByRole("banner")).toContainText("Production");
  await expect(page).toHaveTitle(/^Production/);
  await panel.goto("#/new");
  await panel.create({ name: "forgotten" });
  await page.reload();
  await panel.link("Clients").click();
  await panel.button("Delete weekend-parking").click();
  await expect(panel.dialog("Delete")).toContainText("Instance: Production");

  await panel.beginSession("observer");
  for (const route of ["", "#/probes", "#/token"]) {
    await panel.goto(route);
    await page.reload();
    await panel.button("Observer").click();
    await expect(panel.text("Loading…")).toBeHidden();
    await expect(page.locator("html")).not.toContainText(
      /Production|forgotten|sample-|Instance settings/,
    );
    await expect(page).not.toHaveTitle(/Production/);
  }

  await panel.beginSession();
  await page.reload();
  await panel.button("Administrator").click();
  await panel.button("Instance settings").click();
  await panel.button("Forget this instance's inventory").click();
  await panel.button("Forget everything").click();
  await expect(page.getByRole("banner")).not.toContainText("Production");
  await expect(panel.alert).toBeHidden();
  expect(await stored(page)).toBe("{}");
});

for (const button of ["Export CSV", "Export JSON"]) {
  test(`${button} gives another browser the same facts, and erases nothing newer there`, async ({
    panel,
    browser,
    demo,
  }) => {
    const [old] = await demo.only([probeClient("probe"), { name: "report" }]);
    await panel.open("#/probes");
    await panel.chooseReport(probeReport([{ clientId: old.id, owner: "Helm" }]));
    await editSettings(panel, { "Instance label": "Production", "Rotate after": "6 months" });
    await editDetails(panel, "probe", {
      Owner: "=cmd|' /C calc'!A0",
      Note: AWKWARD_NAME,
      "Rotate after": "90",
    });
    await panel.link("Replace").click();
    await panel.create({ name: "renamed" });
    await panel.done();
    await panel.link("Clients").click();
    await expect(panel.text(REMINDER)).toBeVisible();
    const { text } = await panel.download(button);
    await expect(panel.text(REMINDER)).toBeHidden();
    const factsIn = async (panel) =>
      rowsOf((await panel.download("Export CSV")).text).map((row) =>
        Object.values(row).slice(0, 16),
      );
    const facts = await factsIn(panel);
    expect(facts[0].slice(7, 15)).toEqual([
      "'=cmd|' /C calc'!A0",
      expect.stringContaining("<img src=x"),
      "90 days",
      old.id,
      "cluster-0",
      "turbonomic",
      "turbonomic-credentials",
      "Helm values",
    ]);

    const other = new Panel(await browser.newPage(), demo.url);
    await other.open();
    await saveToInventory(other, text);
    await other.link("Clients").click();
    expect(await factsIn(other)).toEqual(facts);
    await expect(other.page).toHaveTitle(/^Production/);
    await editDetails(other, "renamed", { Owner: "newer" });
    await editDetails(other, "report", { Note: "added" });
    await saveToInventory(other, text);
    await expect(other.dialog("1 value differs")).toContainText(/renamed.*owner.*“newer”.*calc/);
    await other.button("Keep the inventory's values").click();
    await other.link("Clients").click();
    expect((await factsIn(other)).join()).toMatch(/renamed.*newer.*report.*added/s);
    await other.page.close();
  });
}

test("a list that lacks a client hides its facts, and only a deletion erases them", async ({
  panel,
  page,
  demo,
}) => {
  await demo.only([{ name: "a" }]);
  await panel.open();
  await saveToInventory(panel, "name,role,owner\na,OBSERVER,Finance\nb,OBSERVER,Nobody");
  await expect(panel.text(/Saved 1 value.*Line \d was skipped/)).toBeVisible();
  await panel.link("Clients").click();
  await demo.fault({ ...LIST, status: 200, body: "[]", times: 1 });
  await page.reload();
  await panel.button("Refresh").click();
  await expect(panel.rows).toHaveText([/Finance/]);
  await panel.delete("a");
  await expect(panel.text("was deleted")).toBeVisible();
  expect(await stored(page)).not.toContain("Finance");
});

test("a note of two lines survives an edit of the owner, and a replacement", async ({
  panel,
  demo,
}) => {
  await demo.only([{ name: "noted" }]);
  await panel.open("#/import");
  await panel.chooseFile('name,note\nnoted,"two\nlines"');
  await panel.button("Save to inventory").click();
  await editDetails(panel, "noted", { Owner: "Finance" });
  await panel.link("Replace").click();
  await expect(panel.field("Note")).toHaveValue("two lines");
  await panel.button("Create client").click();
  await panel.done();
  await panel.link("Clients").click();
  const rows = rowsOf((await panel.download("Export CSV")).text);
  expect(rows).toMatchObject(Array(2).fill({ owner: "Finance", note: "two\nlines" }));
});

test("Revoke and replace passes on the facts, and never waits for an unsaved replacement", async ({
  panel,
  page,
  demo,
}) => {
  const [old] = await demo.only([{ name: "leaked" }]);
  await panel.open();
  await editDetails(panel, "leaked", { Owner: "Finance" });
  await panel.link("Replace").click();
  await demo.fault({ ...CREATE, status: 504, afterEffect: true, times: 1 });
  await panel.button("Create client").click();
  await panel.button("Dismiss").click();
  await panel.goto(`#/clients/${old.id}`);
  await panel.button("Revoke and replace").click();
  await panel.confirmDelete("leaked");
  await expect(panel.heading("New client")).toBeVisible();
  await page.reload();
  await expect(panel.field("Owner")).toHaveValue("Finance");
  await panel.button("Create client").click();
  await panel.done();
  await expect(panel.rows.filter({ hasText: "leaked-v2" })).toContainText("Unused replacement");
  await expect(panel.rows.filter({ hasNotText: "leaked-v2" })).toContainText("Finance");
  expect(await stored(page)).not.toContain(`client.${old.id}`);
});

for (const [state, block] of Object.entries({
  full: () => {
    Storage.prototype.setItem = () => {
      throw new DOMException("", "QuotaExceededError");
    };
  },
  blocked: () =>
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("", "SecurityError");
      },
    }),
})) {
  test(`with ${state} storage, the tab keeps everything and says what was not stored`, async ({
    panel,
    page,
  }) => {
    await page.addInitScript(block);
    await panel.open("#/probes");
    await panel.chooseSampleReport();
    await editDetails(panel, "kubeturbo-prod-east", { Owner: "Platform" });
    await panel.link("Clients").click();
    await panel.button("Refresh").click();
    await expect(
      panel.text(/Only this tab has the latest details of 1 client.*scans of \d clusters/),
    ).toBeVisible();
    await expect(panel.rows.filter({ hasText: "Platform" })).toContainText("sample-prod-east");
  });
}
