// Changes to the session or the list that are made outside this tab.
import { LIST } from "../support/demo.js";
import { expect, test } from "../support/fixtures.js";
import { Panel } from "../support/panel.js";

async function holdToken(panel, demo) {
  await panel.open("#/token");
  await panel.requestToken(await demo.add({}));
  await panel.expectToken();
}

async function expectEmptyTester(panel) {
  await expect(panel.field("Client secret")).toHaveValue("");
  await expect(panel.field("Access token")).toHaveValue("");
}

test("a sign-out in another tab clears the tester's secret and token", async ({
  panel,
  demo,
  context,
}) => {
  await holdToken(panel, demo);
  const other = new Panel(await context.newPage(), demo.url);
  await other.goto();
  await other.button("Sign out").click();
  await expect(other.field("Username")).toBeVisible();
  await panel.comeBack();
  await expect(panel.dialog("Your session has ended")).toBeVisible();
  await expectEmptyTester(panel);
});

for (const [where, switchUser] of [
  ["another tab", (panel) => panel.beginSession("observer").then(() => panel.comeBack())],
  [
    "the dialog",
    async (panel, demo) => {
      await demo.expireSessions();
      await panel.comeBack();
      await panel.signIn("observer");
    },
  ],
]) {
  test(`signing in as another user in ${where} clears the data`, async ({ panel, demo }) => {
    await holdToken(panel, demo);
    await switchUser(panel, demo);
    await expect(panel.button("Observer")).toBeVisible();
    await expectEmptyTester(panel);
    await panel.link("Clients").click();
    await expect(panel.alert).toContainText("need the ADMINISTRATOR or SITE_ADMIN role");
  });
}

test("an unsaved secret stays on screen when the user changes", async ({ panel, page, demo }) => {
  await panel.open("#/new");
  const credentials = await panel.create();
  await demo.arrival(LIST, 3);
  await panel.beginSession("observer");
  await panel.comeBack();
  await expect(page.getByRole("banner", { includeHidden: true })).toContainText("OBSERVER");
  expect(await panel.shownCredentials()).toEqual(credentials);
});

test("a link to a client that was created elsewhere shows it", async ({ panel, demo }) => {
  await panel.open();
  await expect(panel.rows).toHaveCount(12);
  await panel.goto(`#/clients/${(await demo.add({ name: "elsewhere" })).id}`);
  await expect(panel.heading("elsewhere")).toBeVisible();
});

test("a refresh on return keeps the selection, focus and form", async ({ panel, demo }) => {
  const [kept] = await demo.only([{ name: "kept", createdAt: 1 }]);
  await panel.open();
  await panel.field("Select kept").check();
  await demo.add({ name: "newer" });
  await panel.comeBack();
  await expect(panel.names).toHaveText(["newer", "kept"]);
  await expect(panel.field("Select kept")).toBeChecked();
  await expect(panel.field("Select kept")).toBeFocused();

  await panel.goto(`#/new?from=${kept.id}`);
  await panel.field("Name").fill("typed");
  await demo.only([{ name: "typed" }]);
  await panel.comeBack();
  await expect(panel.text("already has this name")).toBeVisible();
  await expect(panel.field("Name")).toHaveValue("typed");
});

test("an idle page sends nothing", async ({ panel, page, demo }) => {
  await page.clock.install();
  await panel.open();
  await expect(panel.rows).toHaveCount(12);
  await page.clock.runFor("02:00:00");
  await panel.button("Refresh").click();
  await demo.arrival(LIST, 2);
  await demo.arrival({ method: "GET", path: "/api/" }, 5);
});

test("without a session the list cannot be read, and the username is filled in", async ({
  panel,
  page,
  demo,
}) => {
  await panel.open();
  await panel.field("Select weekend-parking").check();
  await demo.expireSessions();
  await panel.comeBack();
  await expect(panel.field("Username")).toHaveValue("administrator");
  await expect(panel.field("Password")).toBeFocused();
  await expect(page.locator("body")).not.toContainText("weekend-parking");
  await panel.signIn();
  await expect(panel.field("Select weekend-parking")).toBeChecked();

  await panel.button("Sign out").click();
  await expect(panel.text("You are signed out.")).toBeVisible();
  await panel.signIn("administrator", "wrong");
  await expect(panel.alert).toContainText("incorrect");
  await expect(panel.text("You are signed out.")).toBeHidden();
});
