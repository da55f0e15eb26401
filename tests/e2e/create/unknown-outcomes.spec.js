// Turbokeys reports an outcome only when the server's responses prove it.
import { CLIENTS, CREATE, DELETE, LIST } from "../support/demo.js";
import { expect, test } from "../support/fixtures.js";
import { Panel } from "../support/panel.js";

async function startSlowCreate(panel, demo) {
  await panel.shortenTimeouts();
  await panel.open("#/new");
  await demo.fault({ ...CREATE, hold: true });
  await panel.submitForm();
  // This notice appears well after any other request would have hit the shortened timeout.
  await expect(panel.text("is taking longer than usual")).toBeVisible({ timeout: 30_000 });
}

test("a slow request to create a client still shows its secret", async ({ panel, demo }) => {
  await startSlowCreate(panel, demo);
  await demo.release();
  expect((await panel.shownCredentials()).secret).toBe((await demo.clients()).at(-1).secret);
});

test("the user can stop waiting, and the list gives the outcome", async ({ panel, demo }) => {
  await startSlowCreate(panel, demo);
  await panel.button("Stop waiting").click();
  await expect(panel.alert).toContainText("was created, but its secret is lost");
});

test("the outcome of a failed request stays unknown until the list can be read", async ({
  panel,
  demo,
}) => {
  await panel.open("#/new");
  await demo.arrival(LIST);
  await demo.fault({ ...CREATE, status: 500, afterEffect: true });
  await demo.fault({ ...LIST, status: 500, skip: 1 });
  await panel.submitForm();
  await expect(panel.alert).toContainText("may or may not have been created");
  await demo.heal();
  await panel.button("Check again").click();
  await expect(panel.alert).toContainText("its secret is lost");
});

test("a request that Chromium resends shows its secret, and reports the extra client", async ({
  page,
  demo,
  gateway,
}) => {
  let drops = 1;
  const dropping = await gateway(demo.origin, {
    intercept: async ({ method, url, socket }, _, forward) =>
      method === "POST" &&
      url.includes(CLIENTS) &&
      drops-- > 0 &&
      (await forward()) &&
      socket.destroy(),
  });
  const panel = new Panel(page, dropping.panelUrl);
  await demo.only([]);
  await panel.open("#/new");
  const client = await panel.create();
  await expect(panel.credentials.getByRole("alert")).toContainText("was created twice");
  await panel.button("Delete this client").click();
  await panel.confirmDelete("new-client");
  await expect(panel.alert).toBeHidden();
  expect(await panel.shownCredentials()).toEqual(client);
  expect(await demo.clients()).toMatchObject([client]);
});

for (const role of ["ADVISOR", "OBSERVER"]) {
  test(`a colleague's ${role} of the same name is not mistaken for the requested client`, async ({
    panel,
    demo,
  }) => {
    await panel.open("#/new");
    await demo.arrival(LIST);
    await demo.add({ name: "shared", role, createdAt: Math.round(Date.now() / 1000) - 3 * 3600 });
    // The list fails to load before the request, so only settings and times identify the client.
    await demo.fault({ ...LIST, status: 500, times: 1 });
    await demo.fault({ ...CREATE, status: 504 });
    await panel.submitForm({ name: "shared" });
    await expect(panel.alert).toContainText("was probably not created");
    await expect(panel.button("Delete this client")).toBeHidden();
  });
}

for (const [status, body] of [
  [404, "<title>Not Found</title>"],
  [204, ""],
]) {
  test(`a gateway's ${status} response to a deletion keeps the row`, async ({ panel, demo }) => {
    await demo.fault({ ...DELETE, status, body });
    await panel.open();
    await panel.delete("weekend-parking");
    await expect(panel.alert).toContainText("still works");
    await panel.button("Cancel").click();
    await expect(panel.link("weekend-parking")).toBeVisible();
  });
}

test("a list shorter than its count is incomplete, so no client is reported as missing", async ({
  panel,
  demo,
}) => {
  await demo.fault({
    ...LIST,
    status: 200,
    body: '[{"clientId": "a"}]',
    headers: { "X-Total-Record-Count": "3" },
  });
  await panel.open();
  await expect(panel.alert).toContainText(/incomplete.*2 more clients/);
  await panel.goto("#/clients/b");
  await demo.arrival(LIST, 2);
  await expect(panel.text("Loading clients")).toBeHidden();
  await expect(panel.heading("Client")).toBeVisible();
});

test("a gateway's own sign-in is reported as the cause, instead of a wrong secret", async ({
  panel,
  demo,
}) => {
  const headers = { "WWW-Authenticate": 'Basic realm="gateway"' };
  await demo.fault({
    path: "/oauth2/token",
    status: 401,
    body: "<title>401 Authorization Required</title>",
    headers,
  });
  await panel.open("#/token");
  await panel.requestToken(await demo.add({}));
  await expect(panel.alert).toContainText("A gateway or proxy");
  await expect(panel.alert).not.toContainText("secret is wrong");
});

test("a fast local clock does not affect token expiry, client age or outcomes", async ({
  panel,
  page,
  demo,
}) => {
  const [client] = await demo.only([
    { createdAt: Math.round(Date.now() / 1000) - 365 * 86_400 + 600 },
  ]);
  await page.clock.install({ time: Date.now() + 15 * 60_000 });
  await panel.open();
  await expect(panel.rows).not.toContainText("Older than a year");
  await panel.link("Token tester").click();
  await panel.field("Access token").fill(await demo.token(client));
  await expect(page.getByRole("timer")).toContainText(/in (9|10) minutes/);
  await expect(panel.alert).toBeHidden();
  await panel.goto("#/new");
  await demo.fault({ ...CREATE, status: 504, afterEffect: true });
  await panel.submitForm();
  await expect(panel.button("Delete this client")).toBeVisible();
});

test("a token's warning disappears when the API returns 200", async ({ panel, demo }) => {
  await panel.open("#/token");
  await demo.behave({ clockOffsetSeconds: -4200 });
  const expired = await demo.token(await demo.add({}));
  await demo.behave({ clockOffsetSeconds: 0 });
  await panel.field("Access token").fill(expired);
  await expect(panel.alert).toContainText("expired");
  await demo.fault({ path: "/licenses", status: 200, body: "[]" });
  await panel.callApi();
  await expect(panel.response).toContainText("Status 200");
  await expect(panel.alert).toBeHidden();
});
