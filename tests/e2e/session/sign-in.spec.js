import { CLIENTS } from "../support/demo.js";
import { expect, test } from "../support/fixtures.js";

test("an existing session opens the list, and shows the user and the instance", async ({
  panel,
  page,
  demo,
}) => {
  await panel.open("", "siteadmin");
  await expect(panel.rows).toHaveCount(12);
  await panel.button("Site admin").click();
  for (const fact of ["Site admin", "SITE_ADMIN", new URL(demo.url).host, "8.14.3"]) {
    await expect(page.getByRole("banner").getByText(fact)).toBeVisible();
  }
});

test("a wrong password is tried once, and special characters work", async ({ panel, demo }) => {
  const password = " a&b+c%41=d é ";
  await demo.behave({ password });
  await panel.goto("#/new");
  await panel.signIn("administrator", "wrong");
  await expect(panel.alert).toContainText("The username or password is incorrect");
  await panel.signIn(" administrator ", password);
  await expect(panel.heading("New client")).toBeVisible();
  expect(await demo.requests("POST", "/login")).toHaveLength(2);
});

test("single sign-on is detected on returning to the tab", async ({ panel, context }) => {
  await panel.goto();
  const opened = context.waitForEvent("page");
  await panel.link("Sign in through Turbonomic").click();
  await (await opened).getByRole("link", { name: "Continue as siteadmin" }).click();
  await panel.comeBack();
  await expect(panel.rows).toHaveCount(12);
});

test("signing out ends the Turbonomic session, and says so first", async ({
  panel,
  page,
  demo,
}) => {
  await panel.open();
  await expect(panel.button("Sign out")).toHaveAccessibleDescription(
    /also ends your Turbonomic session/,
  );
  await demo.fault({ path: "/logout", status: 500, times: 1 });
  await panel.button("Sign out").click();
  await expect(panel.alert).toContainText("You are still signed in");
  await panel.button("Sign out").click();
  await expect(panel.field("Username")).toBeVisible();
  expect((await page.request.get(`${demo.origin}/api/v3/users/me`)).status()).toBe(401);
});

for (const [how, arrange] of [
  ["401", () => {}],
  ["a redirect", (demo) => demo.behave({ noSessionRedirects: true })],
  ["a sign-in page", (demo) => demo.fault({ path: "/api/", status: 200, body: "<html>" })],
]) {
  test(`a session that ends with ${how} resumes in place`, async ({ panel, page, demo }) => {
    await panel.open();
    await expect(panel.rows).toHaveCount(12);
    await panel.link("New client").click();
    await arrange(demo);
    await demo.expireSessions();
    await panel.submitForm({ name: "typed before", lifetime: "2h" });
    await expect(panel.dialog("Your session has ended")).toBeVisible();
    // The dialog can open before the request to create the client has been sent and refused.
    await expect(
      page.getByRole("button", { name: "Create client", includeHidden: true }),
    ).toBeEnabled();
    await demo.heal();
    await panel.signIn();
    await expect(page.getByRole("dialog")).toBeHidden();
    await expect(page).toHaveURL(/#\/new$/);
    await panel.button("Create client").click();
    await expect(panel.credentials).toBeVisible();
    expect((await demo.clients()).at(-1)).toMatchObject({ name: "typed before", ttlSeconds: 7200 });
  });
}

for (const behaviour of [
  {},
  { omitUserRoles: true },
  { omitUserRoles: true, missingRightAnswers401: true },
]) {
  test(`a role that is too low is named, with ${JSON.stringify(behaviour)}`, async ({
    panel,
    demo,
  }) => {
    await demo.behave(behaviour);
    await panel.open("", "observer");
    await expect(panel.alert).toContainText("need the ADMINISTRATOR or SITE_ADMIN role");
    await expect(panel.table).toBeHidden();
    await expect(panel.field("Username")).toBeHidden();
  });
}

for (const version of ["8.12.3", "unnumbered"]) {
  test(`version ${version} warns and does not block`, async ({ panel, demo }) => {
    await demo.behave({ version });
    await panel.open();
    await expect(panel.text("need Turbonomic 8.12.4 or later")).toBeVisible();
    await expect(panel.rows).toHaveCount(12);
  });
}

for (const featureOffStatus of [401, 403, 404, 503]) {
  test(`when OAuth is off and returns ${featureOffStatus}, the error names the setting`, async ({
    panel,
    demo,
  }) => {
    await demo.behave({ featureOffStatus });
    await panel.open();
    await expect(panel.alert).toContainText("spec.oauth2.enabled");
    await expect(panel.table).toBeHidden();
    await expect(panel.field("Username")).toBeHidden();
    expect(await demo.requests("GET", CLIENTS)).toHaveLength(1);
  });
}

for (const status of [404, 200]) {
  test(`when an origin without Turbonomic returns ${status}, the error says what to do`, async ({
    panel,
    demo,
  }) => {
    await demo.fault({ path: "/api/", status, body: "<title>Welcome to nginx</title>" });
    await panel.goto();
    await expect(panel.heading("Turbonomic was not found at this address")).toBeVisible();
    await expect(panel.alert).toContainText("deploy/serve");
    await demo.heal();
    await panel.button("Try again").click();
    await panel.signIn();
    await expect(panel.rows).toHaveCount(12);
  });
}
