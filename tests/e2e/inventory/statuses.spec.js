// What the list, the Probes screen and the delete dialog make of records, scans and links.
import { parse } from "csv-parse/sync";
import { CREATE } from "../support/demo.js";
import { expect, test } from "../support/fixtures.js";
import { Panel } from "../support/panel.js";
import { probeClient, probeReport } from "../support/probes.js";
import { UNCONFIRMED, showReplacementsSecret, startReplacing } from "../support/replacing.js";

const MINUTE_MS = 60_000;
const row = (panel, name) => panel.rows.filter({ has: panel.link(name) });

test.beforeEach(({ page }) => page.on("dialog", (dialog) => dialog.accept()));

test("a saved client is never blamed on an earlier request of the same name", async ({
  panel,
  page,
  demo,
}) => {
  await demo.only([]);
  await panel.open("#/new");
  await demo.fault({ ...CREATE, status: 504, afterEffect: true, times: 1 });
  await panel.submitForm({ name: "app" });
  await expect(panel.alert).toContainText("its secret is lost");
  await page.reload();
  const saved = await panel.create({ name: "app" });
  await panel.done();
  await demo.behave({ clockOffsetSeconds: 360 });
  await panel.button("Refresh").click();
  await page.reload();
  const [lost] = await demo.clients();
  await expect(panel.alert.getByRole("listitem")).toHaveText([new RegExp(lost.id)]);
  await expect(panel.rows.filter({ hasText: saved.id })).toContainText("Rotate by");
  await expect(panel.rows.filter({ hasText: lost.id })).toContainText("Secret not saved");
});

for (const minutes of [-0.5, 15, 60 * 24 * 60]) {
  test(`a clock that jumps by ${minutes} minutes loses no record and no warning`, async ({
    panel,
    page,
    demo,
  }) => {
    await page.clock.install();
    await startReplacing(panel, demo);
    await demo.fault({ ...CREATE, status: 504, afterEffect: true });
    await page.route("**/clients", async (route) => {
      if (route.request().method() === "POST")
        await page.clock.setSystemTime(Date.now() + minutes * MINUTE_MS);
      await route.fallback();
    });
    await panel.button("Create client").click();
    await expect(panel.alert).toContainText("its secret is lost");
    await page.reload();
    await panel.link("Clients").click();
    await panel.button("Delete app").click();
    await expect(panel.dialog("Delete")).toContainText(UNCONFIRMED);
  });
}

test("after a lost secret, a saved replacement frees the old client, and the report names it", async ({
  panel,
  demo,
}) => {
  await startReplacing(panel, demo);
  await demo.fault({ ...CREATE, status: 504, afterEffect: true, times: 1 });
  await panel.button("Create client").click();
  await expect(panel.alert).toContainText("its secret is lost");
  await panel.create({ name: "app-v3" });
  await panel.done();
  await demo.add({ name: "hinted", createdAt: 1_700_000_000 });
  await demo.add({ name: "hinted-v2" });
  await panel.link("Clients").click();
  await panel.button("Refresh").click();
  await expect(row(panel, "app-v2")).toContainText("Unused replacement");
  await expect(row(panel, "hinted")).toContainText(/May have a replacement.*Due/);
  for (const name of ["app", "hinted"]) await panel.field(`Select ${name}`).check();
  await panel.confirmBulkDelete(2);
  await expect(panel.text("2 clients deleted")).toBeVisible();
  const report = parse((await panel.download("Download report")).text, {
    bom: true,
    columns: true,
  });
  expect(report.map(({ replacementName }) => replacementName)).toEqual(["app-v3", ""]);
});

test("a second tab links to a client whose secret is on screen, and offers no deletion", async ({
  panel,
  context,
  demo,
}) => {
  await showReplacementsSecret(panel, demo);
  const other = new Panel(await context.newPage(), demo.url);
  await other.goto();
  await expect(other.alert.getByRole("button")).toHaveText(["I have saved the secret", "Dismiss"]);
  await other.button("Dismiss").click();
  await other.link("app-v2").click();
  await expect(other.text("Secret not saved")).toBeVisible();
  await other.button("I have saved the secret").click();
  await expect(other.text("Secret not saved")).toBeHidden();
});

test("scans are remembered by cluster, and a bulk deletion leaves out what they show in use", async ({
  panel,
  page,
  demo,
}) => {
  const [east, west] = await demo.only(
    ["turbo", "turbo", "spare", "idle"].map((name) => probeClient(name)),
  );
  await panel.open("#/probes");
  await panel.chooseReport(probeReport([east, west].map(({ id }) => ({ clientId: id }))));
  await page.reload();
  await expect(panel.probeRows).toHaveText(
    [east, west].map(({ id }) => new RegExp(`In use.*turbo ${id.slice(0, 8)}`)),
  );
  const later = { scannedAt: "2026-02-01T10:00:00+01:00" };
  const unreachable = {
    context: "cluster-1",
    namespace: "",
    deployment: "",
    status: "not checked",
    problem: "refused",
  };
  await panel.chooseReport(probeReport([later, { ...later, ...unreachable }]));
  await expect(panel.probeRows).toHaveText([
    /Not checked.*cluster-1/,
    /No client.*cluster-0/,
    /In use.*cluster-1/,
  ]);

  await panel.link("Clients").click();
  await panel.field("Select this page").check();
  await panel.button("Delete selected").click();
  const lines = (name) => page.getByRole("list", { name }).getByRole("listitem");
  await expect(lines("Clients to delete")).toHaveText(
    Array(3).fill(/Not found in the probe reports/),
  );
  await expect(lines("Clients that are left out")).toHaveText([
    /last seen on 15 Jan 2026.*cluster-1/,
  ]);
  await panel.field("Type the number of clients").fill("3");
  await panel.button("Delete 3 clients").click();
  await panel.button("Close").click();
  expect(await demo.clients()).toEqual([west]);
  await panel.button("Delete selected").click();
  await panel.button("Close", panel.dialog("No clients to delete")).click();
  await panel.delete("turbo");
  await panel.link("Probes").click();
  await expect(panel.probeRows.first()).toContainText(/Out of date.*cluster-1/);
  await panel.button("Forget cluster-1").click();
  await page.reload();
  await expect(panel.probeRows).toHaveText([/cluster-0/]);
});

test("a link counts only for replacements that exist, while it is open, and until a newer scan", async ({
  panel,
  page,
  demo,
}) => {
  const [old, next] = await demo.only([probeClient("probe"), probeClient("next", 1_700_000_001)]);
  await panel.open("#/probes");
  await panel.chooseReport(probeReport([{ clientId: old.id }]));
  const open = (newId, proved) =>
    panel.goto(`#/?ids=${old.id}&replacements=${old.id}:${newId}&proved=${proved}`);
  await open(next.id, "2026-01-16T00:00:00Z");
  await expect(panel.rows).toHaveText([/Ready to delete/]);
  await panel.field("Select this page").check();
  await panel.button("Delete selected").click();
  await expect(panel.dialog("Delete 1").getByRole("listitem")).toHaveText([
    /probes have connected with the replacement “next”\.$/,
  ]);
  await expect(page.locator("dialog .notice")).toHaveCount(1);
  await panel.button("Cancel").click();
  await open(next.id, "2026-01-14T00:00:00Z");
  await expect(panel.rows).toHaveText([/Not switched/]);
  await open("missing", "2026-01-16T00:00:00Z");
  await expect(panel.rows).toHaveText([/Due/]);
  await open(next.id, "2026-01-16T00:00:00Z");
  await panel.button("Clear filters").click();
  await expect(row(panel, "probe")).toContainText("Due");
});
