import { CLIENTS, LIST } from "../support/demo.js";
import { expect, test } from "../support/fixtures.js";
import { AWKWARD_ID, AWKWARD_NAME } from "../support/panel.js";

test("unusual entries are listed with their known fields, and unreadable ones are counted", async ({
  panel,
  demo,
}) => {
  const entries = [
    {
      clientId: "a",
      clientName: "future",
      scopes: ["role:NEW"],
      clientAuthenticationMethods: ["mtls"],
      owner: "ops",
    },
    { clientId: "b", clientName: null, scopes: null, tokenSettings: null, createdAt: null },
    { clientId: "c", clientName: "several", scopes: ["role:ADVISOR", "role:PARKER"] },
    { clientId: "d", clientName: "none", scopes: [] },
    { clientName: "no ID" },
    7,
  ];
  await demo.only(entries.map((listedAs) => ({ listedAs })));
  await panel.open("#/?sort=id");
  await expect(panel.rows).toHaveText([
    /future.*NEW.*mtls/,
    /b.*Not given/,
    /ADVISOR, PARKER/,
    /none/,
  ]);
  await expect(panel.alert).toContainText("2 clients in the server's list could not be read");
  await panel.link("future").click();
  await expect(panel.page.getByRole("region", { name: "Details" })).toContainText(
    /does not know this role.*owner.*ops/,
  );
});

test("the response format in IBM's API reference is accepted", async ({ panel, demo }) => {
  await demo.behave({ referenceQuirks: true });
  await demo.only([{ name: "bare object", ttlSeconds: 120 }]);
  await panel.open();
  await expect(panel.rows).toHaveText([/bare object.*2 minutes/]);
});

test("every page is read, with one request each", async ({ panel, demo }) => {
  await demo.behave({ pageSize: 5 });
  await panel.open();
  await expect(panel.rows).toHaveCount(12);
  expect(await demo.requests("GET", CLIENTS)).toHaveLength(3);
});

test("a repeated cursor stops the loading, with a message", async ({ panel, demo }) => {
  await demo.fault({
    ...LIST,
    status: 200,
    body: '[{"clientId": "a"}]',
    headers: { "X-Next-Cursor": "1" },
  });
  await panel.open();
  await expect(panel.alert).toContainText("repeated a page cursor");
  await expect(panel.names).toHaveText(["a"]);
  expect(await demo.requests("GET", CLIENTS)).toHaveLength(2);
});

for (const [what, name] of [
  ["markup and control characters", AWKWARD_NAME],
  ["500 characters", "W".repeat(500)],
]) {
  test(`a name of ${what} is shown as text and fits`, async ({ panel, page, demo }) => {
    await demo.only([{ name, id: AWKWARD_ID }]);
    await page.setViewportSize({ width: 360, height: 740 });
    await panel.open();
    await expect(panel.names).toHaveJSProperty("textContent", name);
    await panel.expectNoSidewaysScroll();
    await panel.names.click();
    expect((await panel.download("Download snippet")).name).toMatch(/^turbonomic-[\w-]{1,73}\.sh$/);
    await expect(page.locator("img")).toHaveCount(0);
    await panel.expectNoSidewaysScroll();
    await panel.button("Delete").click();
    await panel.expectNoSidewaysScroll();
    await panel.confirmDelete(name);
    await expect(panel.heading("No clients yet")).toBeVisible();
    expect(await demo.clients()).toEqual([]);
  });
}

test("deleting needs the typed name, and removes only the chosen ID", async ({ panel, demo }) => {
  const [kept, doomed] = await demo.only([{ name: "same" }, { name: "same" }]);
  await panel.open();
  await panel.button("Delete same", panel.rows.filter({ hasText: doomed.id })).click();
  await expect(panel.dialog("Delete “same”?")).toContainText(
    "will lose access to Turbonomic, because its tokens stop working at once",
  );
  await panel.field("Type the client name").fill("sam");
  await panel.field("Type the client name").press("Enter");
  await expect(panel.button("Delete client")).toBeDisabled();
  await panel.confirmDelete(" Same ");
  await expect(panel.rows).toHaveText([new RegExp(kept.id)]);
  expect(await demo.clients()).toEqual([kept]);
  expect(await demo.requests("DELETE", CLIENTS)).toHaveLength(1);
});

test("a client deleted elsewhere is reported as already deleted", async ({ panel, demo }) => {
  await panel.open();
  await expect(panel.rows).toHaveCount(12);
  await demo.only([]);
  await panel.delete("weekend-parking");
  await expect(panel.text("had already been deleted")).toBeVisible();
  await expect(panel.rows).toHaveCount(0);
});

test("a failed deletion keeps the row, and shows the server's reason", async ({ panel, demo }) => {
  await demo.fault({ method: "DELETE", status: 500, body: '{"message": "The store is locked"}' });
  await panel.open();
  await panel.delete("weekend-parking");
  await expect(panel.alert).toContainText("500: “The store is locked”");
  await panel.button("Cancel").click();
  await expect(panel.link("weekend-parking")).toBeVisible();
});

for (const [what, overtake] of [
  ["a deletion", (panel) => panel.delete("doomed")],
  [
    "a newer response",
    async (panel, demo) => {
      await demo.only([{ name: "kept" }]);
      await panel.button("Refresh").click();
    },
  ],
]) {
  test(`a slow list response does not undo ${what}`, async ({ panel, demo }) => {
    await demo.only([{ name: "kept" }, { name: "doomed" }]);
    await panel.open();
    await expect(panel.rows).toHaveCount(2);
    await demo.fault({ ...LIST, hold: true, times: 1 });
    await panel.button("Refresh").click();
    await demo.arrival(LIST, 2);
    await overtake(panel, demo);
    await expect(panel.names).toHaveText(["kept"]);
    await expect(panel.page.locator("[aria-busy=true]")).toBeVisible();
    await demo.release();
    await expect(panel.page.locator("[aria-busy=true]")).toBeHidden();
    await expect(panel.names).toHaveText(["kept"]);
  });
}

for (const [what, fault, message] of [
  ["429", { status: 429, body: "Slow down" }, /429.*Slow down/],
  ["500", { status: 500, body: '{"message": "No database"}' }, /500.*No database/],
  [
    "HTML",
    { status: 200, body: "<title>Maintenance</title>" },
    /200, but not with the expected JSON.*Maintenance/,
  ],
  ["a dropped connection", { drop: true }, /or the connection was lost/],
  ["no response", { hold: true }, /did not respond within 30 seconds/],
  ["over 64 MB", { status: 200, body: "[", padMegabytes: 65 }, /larger than 64 MB/],
  [
    "over 100,000 clients",
    { status: 200, body: `[${"{},".repeat(100_000)}{}]` },
    /more than 100,000 clients/,
  ],
]) {
  test(`a list that fails with ${what} says so, and can be tried again`, async ({
    panel,
    demo,
  }) => {
    await demo.fault({ ...LIST, ...fault, times: 1 });
    if (fault.hold) await panel.shortenTimeouts();
    await panel.open();
    await expect(panel.alert).toContainText(message);
    await expect(panel.table).toBeHidden();
    await panel.button("Try again").click();
    await expect(panel.rows).toHaveCount(12);
  });
}

test("with no network, the last list stays and is marked as out of date", async ({
  panel,
  context,
}) => {
  await panel.open();
  await expect(panel.rows).toHaveCount(12);
  await context.setOffline(true);
  await panel.button("Refresh").click();
  // If the second module was still arriving, its failure has an alert of its own.
  const alert = panel.alert.filter({ hasText: "may be out of date" });
  await expect(alert).toContainText("Check your network");
  await expect(panel.rows).toHaveCount(12);
});
