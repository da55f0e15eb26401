import { CLIENTS } from "../support/demo.js";
import { expect, test } from "../support/fixtures.js";
import { METHODS } from "../support/panel.js";

for (const method of METHODS) {
  test(`the main workflow works with ${method}`, async ({ panel, demo }) => {
    await panel.doWholeJourney(method);
    expect(await demo.names()).not.toContain("journey");
  });
}

test("the main workflow works with the alternative for every uncertain server behaviour", async ({
  panel,
  demo,
}) => {
  await demo.behave({
    opaqueTokens: true,
    pageSize: 4,
    basicChallenge: true,
    deleteAnswers204: true,
    missingRightAnswers401: true,
    noSessionRedirects: true,
    referenceQuirks: true,
    omitUserRoles: true,
  });
  await panel.doWholeJourney(METHODS[0]);
});

test("a POST request reveals only the page's origin in its Origin and Referer headers", async ({
  panel,
  demo,
}) => {
  await panel.open("#/new");
  await panel.create();
  const [{ headers }] = await demo.requests("POST", CLIENTS);
  expect([headers.origin, headers.referer]).toEqual([demo.origin, `${demo.origin}/`]);
});

test("the list shows the newest first, with local times and copyable IDs", async ({
  panel,
  demo,
}) => {
  const [old] = await demo.only([
    { name: "old", createdAt: 1_700_000_000, ttlSeconds: 5400 },
    { name: "newest" },
    { name: "middle", createdAt: 1_750_000_000 },
  ]);
  await panel.open();
  await expect(panel.names).toHaveText(["newest", "middle", "old"]);
  await expect(panel.rows.last()).toContainText("1 hour 30 minutes");
  await expect(panel.page.getByTitle("2023-11-14T22:13:20Z")).toHaveText("14 Nov 2023, 23:13");
  await panel.button("Copy ID of old").click();
  await expect.poll(panel.clipboard).toBe(old.id);

  await demo.add({ name: "made elsewhere" });
  await panel.button("Refresh").click();
  await expect(panel.link("made elsewhere")).toBeVisible();
});

test("the empty list links to creating the first client", async ({ panel, demo }) => {
  await demo.only([]);
  await panel.open();
  await panel.link("Create your first client").click();
  await panel.create({ name: "first" });
  await panel.done();
  await expect(panel.names).toHaveText(["first"]);
});

test("the user, the version and the list are requested in parallel", async ({ panel, demo }) => {
  await demo.fault({ path: "/api/v3/", hold: true });
  await panel.goto();
  const asked = async () => (await demo.requests("GET", "/api/v3/")).map(({ url }) => url).sort();
  await expect
    .poll(asked)
    .toEqual(["/api/v3/admin/versions", `/api/v3${CLIENTS}`, "/api/v3/users/me"]);
});
