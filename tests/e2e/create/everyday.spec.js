// Small things that the form and its dialogs must get right.
import { CLIENTS, CREATE } from "../support/demo.js";
import { expect, test } from "../support/fixtures.js";

test("Cancel withdraws a request that is waiting for the network", async ({
  panel,
  demo,
  context,
}) => {
  await panel.open("#/new");
  await context.setOffline(true);
  await panel.submitForm({ name: "withdrawn" });
  await expect(panel.text("The browser is offline")).toBeVisible();
  await panel.link("Cancel").click();
  await context.setOffline(false);
  await panel.link("New client").click();
  await panel.create({ name: "wanted" });
  expect(await demo.requests("POST", CLIENTS)).toHaveLength(1);
  expect(await demo.names()).toContain("wanted");
});

test("after a lost secret, the next dialog says that its own secret is good", async ({
  panel,
  demo,
}) => {
  await panel.open("#/new");
  await demo.fault({ ...CREATE, status: 504, afterEffect: true, times: 1 });
  await panel.submitForm();
  await expect(panel.alert).toContainText("its secret is lost");
  await panel.button("Create client").click();
  await expect(panel.credentials).toContainText(
    /An earlier attempt left another client.*shown here is good/,
  );
});

test("a client's page and its replacement form link to an existing replacement", async ({
  panel,
  demo,
}) => {
  const [old, replacement] = await demo.only([{ name: "app" }, { name: "app-v2" }]);
  for (const ending of ["", "/replace"]) {
    await panel.open(`#/clients/${old.id}${ending}`);
    await expect(panel.link("app-v2")).toHaveAttribute("href", `#/clients/${replacement.id}`);
  }
});

test("a heading and a dialog show the end of a long name", async ({ panel, demo }) => {
  const { id } = await demo.add({ name: `${"long-".repeat(20)}east` });
  await panel.open(`#/clients/${id}`);
  await expect(panel.page.getByRole("heading", { level: 1 })).toHaveText(/….*east$/);
  await panel.button("Delete").click();
  await expect(panel.page.getByRole("dialog")).toHaveAccessibleName(/east”\?$/);
});

test("the advice of Help me choose and the Role field agree", async ({ panel }) => {
  await panel.open("#/new");
  await panel.button("Help me choose").click();
  await panel.field("Manage users").check();
  await expect(panel.field("Role")).toHaveValue("SITE_ADMIN");
  await panel.field("Manage users").uncheck();
  await expect(panel.field("Role")).toHaveValue("OBSERVER");
  await panel.field("Run plans").check();
  await panel.field("Kubeturbo or Prometurbo").check();
  await expect(panel.field("Run plans")).not.toBeChecked();
  await expect(panel.text("least privileged role")).toBeHidden();
});

test("a lifetime under a minute gets a warning, in the form and in the plan", async ({ panel }) => {
  await panel.open("#/new");
  await panel.fillForm({ lifetime: "59" });
  await expect(panel.text("expire almost at once")).toBeVisible();
  await panel.goto("#/import");
  await panel.chooseFile("name,role,lifetime,cluster\netl,OBSERVER,3,600\nb,OBSERVER,1 800,");
  await expect(panel.planRows.first()).toContainText("expire almost at once");
  await expect(panel.planRows.nth(1)).toContainText("The separator in this number");
});

test("fields that were filled without events are read, and opt out of writing assistants", async ({
  panel,
}) => {
  await panel.goto();
  for (const name of ["Username", "Password"])
    await panel.field(name).evaluate((field) => (field.value = "administrator"));
  await panel.button("Sign in").click();
  await panel.link("Token tester").click();
  for (const name of ["Client secret", "Access token"])
    await expect(panel.field(name)).toHaveAttribute("data-gramm", "false");
});

test("a test that is out of date says so", async ({ panel, demo }) => {
  await panel.open("#/import");
  await panel.planProbes(2);
  await demo.fault({ ...CREATE, status: 400, times: 1 });
  await panel.button("Apply plan").click();
  await panel.button("Test all").click();
  await expect(panel.text(/^1 of 1 got a token/)).toBeVisible();
  await panel.button("Retry").click();
  await expect(panel.text("The last test is out of date")).toBeVisible();
});

test("with forced colours at 1280 px, the client ID and the Secret name are shown whole", async ({
  panel,
  page,
}) => {
  await page.emulateMedia({ forcedColors: "active" });
  await page.setViewportSize({ width: 1280, height: 720 });
  await panel.open("#/new");
  await panel.create({ purpose: "Kubeturbo or Prometurbo" });
  for (const name of ["Client ID", "Secret name"])
    expect(
      await panel
        .field(name, panel.credentials)
        .evaluate((field) => field.scrollWidth - field.clientWidth),
      name,
    ).toBe(0);
});
