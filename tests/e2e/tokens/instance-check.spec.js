// Runs the instance check against each behaviour that docs/server.md allows, and against faults.
// `model/check/grading_tests.rs` has more responses for the same rows.
import { CLIENTS, CREATE, DELETE, LIST } from "../support/demo.js";
import { expect, test } from "../support/fixtures.js";

const TOKEN = { path: "/oauth2/token" };
const json = (value) => ({ status: 200, body: JSON.stringify(value) });
const token = (changes) =>
  json({ access_token: "t", scope: "role:OBSERVER", expires_in: 299, ...changes });
const testClients = async (demo) =>
  (await demo.names()).filter((name) => name.startsWith("turbokeys-check-"));

async function open(panel, demo) {
  await panel.open("#/check");
  await demo.arrival(LIST);
  await expect(panel.text(/Turbonomic \d/)).toBeAttached();
}

/** Returns each row's grade and observation, by the row's name. */
async function rows(panel) {
  await expect(panel.button("Copy report")).toBeVisible();
  const table = panel.page.getByRole("table", { name: "Checks" });
  const cells = await table
    .locator("tbody tr")
    .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.innerText)));
  return Object.fromEntries(
    cells.map(([grade, name, , observed]) => [name, `${grade}: ${observed}`]),
  );
}

const graded = (rows, grade) => Object.keys(rows).filter((name) => rows[name].startsWith(grade));

test("by default the check changes nothing", async ({ panel, demo }) => {
  await panel.open();
  await panel.button("Administrator").click();
  await panel.link("Check this instance").click();
  await expect(panel.text("Signing out also ends")).toBeHidden();
  await panel.button("Run the check").click();
  const shown = await rows(panel);
  expect(graded(shown, "Passed")).toEqual(["Session", "Your role", "Version", "Roles", "List"]);
  expect(graded(shown, "Skipped")).toHaveLength(16);
  expect([
    ...(await demo.requests("POST", "oauth2")),
    ...(await demo.requests("DELETE", "/")),
  ]).toEqual([]);
});

for (const [switches, noted] of [
  [
    {},
    {
      "Kind of token": "a JWT",
      "Status of a delete": "200",
      "Basic challenge": "has no WWW-Authenticate",
      Paging: "1 page",
    },
  ],
  [
    { opaqueTokens: true, pageSize: 5, basicChallenge: true, deleteAnswers204: true },
    {
      "Kind of token": "opaque",
      Paging: "3 pages",
      "Basic challenge": "has the WWW-Authenticate",
      "Status of a delete": "204",
    },
  ],
  [{ missingRightAnswers401: true, noSessionRedirects: true, refusesPasswords: true }, {}],
  [{ referenceQuirks: true, pageSize: 1 }, { Paging: "12 pages" }],
  [
    { version: "1.2.3", omitUserRoles: true, clockOffsetSeconds: -7200 },
    { Version: "white-label", "Your role": "lists no roles", "Server's clock": / 7(199|20\d) s/ },
  ],
  [{ extraRoles: ["NEWER"], nextCredentials: ["a b/%", "s +:&é'\""] }, {}],
]) {
  test(`no row fails with ${JSON.stringify(switches)}`, async ({ panel, demo }) => {
    const before = await demo.clients();
    await open(panel, demo);
    await demo.behave(switches);
    await panel.runCheck();
    const shown = await rows(panel);
    expect([...graded(shown, "Failed"), ...graded(shown, "Skipped")]).toEqual([]);
    for (const [name, observed] of Object.entries(noted)) {
      expect(graded(shown, "Noted")).toContain(name);
      expect(shown[name]).toMatch(observed);
    }
    expect(await demo.clients()).toEqual(before);
    expect(await demo.requests("POST", "/login")).toHaveLength(1);
    await expect(panel.alert).toBeHidden();
  });
}

for (const status of [401, 403]) {
  test(`status ${status} for licences is not a failure`, async ({ panel, demo }) => {
    await open(panel, demo);
    await demo.fault({ path: "/licenses", status });
    await panel.runCheck();
    const shown = await rows(panel);
    expect(graded(shown, "Failed")).toEqual([]);
    expect(graded(shown, "Passed")).toEqual(
      expect.arrayContaining(["No scope", "Token after the delete"]),
    );
  });
}

test("a token that outlives its client is detected on a path that its role can read", async ({
  panel,
  demo,
}) => {
  await open(panel, demo);
  await demo.fault({ path: "/licenses", status: 403 });
  // Skip the requests made with the session, the token, a wrong token and a token without a scope.
  await demo.fault({ path: "/roles", skip: 4, ...json([]) });
  await panel.runCheck();
  expect(graded(await rows(panel), "Failed")).toEqual(["Token after the delete"]);
});

for (const [row, fault] of [
  ["No scope", { path: "/licenses", skip: 2, times: 1, status: 400 }],
  ["Another role's scope", { ...TOKEN, skip: 3, times: 1, status: 401 }],
  ["Create request", { ...CREATE, status: 504, afterEffect: true }],
  ["Delete request", { ...DELETE, times: 1, status: 504, afterEffect: true }],
]) {
  test(`the status ${fault.status} is noted in “${row}”, and fails nothing`, async ({
    panel,
    demo,
  }) => {
    await open(panel, demo);
    await demo.fault(fault);
    await panel.runCheck();
    const shown = await rows(panel);
    expect(graded(shown, "Failed")).toEqual([]);
    expect(shown[row]).toMatch(new RegExp(`^Noted.*${fault.status}`));
    expect(await demo.names()).toHaveLength(12);
  });
}

test("a gateway's response is not searched for Turbonomic's Basic challenge", async ({
  panel,
  demo,
}) => {
  await open(panel, demo);
  await demo.fault({ ...TOKEN, skip: 2, times: 1, status: 503 });
  await panel.runCheck();
  expect(graded(await rows(panel), "Skipped")).toEqual(["Basic challenge"]);
});

test("a row without a response says to run the check again", async ({ panel, demo }) => {
  await open(panel, demo);
  await demo.fault({ path: "/roles", drop: true });
  await panel.runCheck();
  expect((await rows(panel)).Roles).toMatch(/^Noted.*did not respond[^]*Run the check again/);
});

/** Changes the JSON of the responses to one method of the clients API. */
const rewriting = (method, change) => async (incoming, outgoing, forward) => {
  if (incoming.method !== method || !incoming.url.endsWith(CLIENTS)) return false;
  const body = JSON.parse(Buffer.concat(await (await forward()).toArray()));
  const changed = (client) =>
    client.clientName.startsWith("turbokeys-check-") ? { ...client, ...change } : client;
  return outgoing.end(JSON.stringify(Array.isArray(body) ? body.map(changed) : changed(body)));
};

for (const [row, observed, fault] of [
  ["Version", "not with the expected JSON", { path: "/admin/versions", ...json({}) }],
  ["Roles", "404", { path: "/roles", status: 404 }],
  ["List", "clientSecret", { ...LIST, ...json([{ clientId: "a", clientSecret: "b" }]) }],
  ["Paging", "3 higher", { ...LIST, ...json([]), headers: { "X-Total-Record-Count": "3" } }],
  [
    "Paging",
    "never reached a last page",
    { ...LIST, ...json([]), headers: { "X-Next-Cursor": "1" } },
  ],
  ["Create request", "400", { ...CREATE, status: 400 }],
  ["Fields in the response", "createdAt", rewriting("POST", { createdAt: undefined })],
  [
    "Fields in the list",
    "ttlSeconds",
    rewriting("GET", { tokenSettings: { accessToken: { ttlSeconds: 600 } } }),
  ],
  ["No secret in the list", "includes the secret", rewriting("GET", { clientSecret: "again" })],
  ["Token by Basic auth header", "401", { ...TOKEN, times: 1, status: 401 }],
  [
    "Token by request body",
    "expires_in",
    { ...TOKEN, skip: 1, times: 1, ...token({ expires_in: 599 }) },
  ],
  ["Call with the token", "401", { ...TOKEN, times: 1, ...token() }],
  ["Wrong secret", "a token was issued", { ...TOKEN, skip: 2, times: 1, ...token() }],
  ["Another role's scope", "a token was issued", { ...TOKEN, skip: 3, times: 1, ...token() }],
  ["No scope", "200", { path: "/licenses", skip: 2, times: 1, ...json([]) }],
  ["Token after the delete", "200", { path: "/licenses", skip: 3, ...json([]) }],
  ["Second delete", "200", { ...DELETE, skip: 1, status: 200 }],
]) {
  test(`only “${row}” fails, and says ${observed}`, async ({ panel, demo, gateway }) => {
    const isScripted = typeof fault === "object";
    if (!isScripted) panel.url = (await gateway(demo.origin, { intercept: fault })).panelUrl;
    await open(panel, demo);
    if (isScripted) await demo.fault(fault);
    await panel.runCheck();
    const shown = await rows(panel);
    expect(graded(shown, "Failed")).toEqual([row]);
    expect(shown[row]).toMatch(new RegExp(`${observed}.*\n+[A-Z]`));
    expect(await demo.names()).toHaveLength(12);
    await expect(panel.alert).toBeHidden();
  });
}

test("the test client is deleted even if the user navigates away and has to sign in", async ({
  panel,
  demo,
}) => {
  await open(panel, demo);
  await demo.fault({ ...TOKEN, hold: true, times: 1 });
  await panel.runCheck();
  await demo.arrival({ method: "POST", ...TOKEN });
  await panel.link("Token tester").click();
  await demo.expireSessions();
  await demo.release();
  await panel.signIn();
  await expect.poll(() => testClients(demo)).toEqual([]);
});

test("signing out during the check reports the test client", async ({ panel, demo }) => {
  await open(panel, demo);
  await demo.fault({ ...TOKEN, hold: true, times: 1 });
  await panel.runCheck();
  await demo.arrival({ method: "POST", ...TOKEN });
  await panel.button("Sign out").click();
  await expect(panel.alert).toContainText(`“${(await demo.names()).at(-1)}” may still exist`);
  await demo.release();
  await panel.signIn();
  await expect.poll(() => testClients(demo)).toEqual([]);
});

test("a leftover test client is named and offered for deletion, even after a reload", async ({
  panel,
  page,
  demo,
}) => {
  await open(panel, demo);
  await demo.fault({ ...DELETE, status: 204, times: 1 });
  await panel.runCheck();
  expect((await rows(panel))["Delete request"]).toMatch(/^Failed.*still in the list/);
  const { name, secret } = (await demo.clients()).at(-1);
  await expect(panel.alert).toContainText(`“${name}” may still exist`);
  expect(await page.content()).not.toContain(secret);
  await expect(panel.button("Delete this client")).toBeVisible();
  // Each page estimates the server's time, so a later page may find that it is earlier.
  await demo.behave({ clockOffsetSeconds: -60 });
  await page.reload();
  await expect(panel.alert).toContainText(`“${name}” may still exist`);
  await panel.button("Delete this client").click();
  await panel.confirmDelete(name);
  await expect(panel.alert).toBeHidden();
  expect(await page.evaluate(() => localStorage.length)).toBe(0);
});

test("the next user does not inherit the results", async ({ panel, demo }) => {
  await open(panel, demo);
  await panel.button("Run the check").click();
  await expect(panel.button("Copy report")).toBeVisible();
  await panel.button("Sign out").click();
  await panel.signIn("observer");
  await expect(panel.text("The check has not run yet.")).toBeVisible();
});

test("an existing client is not deleted if the response has its ID", async ({ panel, demo }) => {
  const before = await demo.clients();
  await open(panel, demo);
  await demo.fault({ ...CREATE, ...json({ clientId: before[0].id, clientSecret: "s" }) });
  await panel.runCheck();
  expect(graded(await rows(panel), "Failed")).toEqual(["Create request"]);
  expect(await demo.clients()).toEqual(before);
});

test("the report has every row and no private data, even if a server error quotes some", async ({
  panel,
  demo,
}) => {
  await demo.behave({
    nextCredentials: ["private-id", "private-secret"],
    version: "8.14.3-private",
  });
  await open(panel, demo);
  await demo.fault({
    path: "/licenses",
    status: 500,
    body: '{"message": "private-secret at private.example"}',
  });
  await panel.runCheck();
  const shown = await rows(panel);
  const { name, text } = await panel.download("Download report");
  expect(name).toMatch(/^turbokeys-check-[\d-]+\.md$/);
  expect(text).toMatch(
    /Turbonomic: 8.14.3\n- Turbokeys: \d.*\n- Hosting: a site on Turbonomic's origin/,
  );
  expect(text).toContain("| Check | Result | Expected | Observed |");
  for (const [row, said] of Object.entries(shown))
    expect(text).toContain(`| ${row} | ${said.split(":")[0]} |`);
  expect(text).not.toMatch(/private|127\.0\.0\.1|administrator|turbokeys-check-|eyJ|kubeturbo/);
  await panel.button("Copy report").click();
  await expect.poll(panel.clipboard).toBe(text);
});

for (const [row, arrange, username] of [
  ["Session", (demo) => demo.fault({ path: "/users/me", status: 404 })],
  ["Your role", () => {}, "observer"],
  ["List", (demo) => demo.behave({ featureOffStatus: 404 })],
]) {
  test(`an error screen links to the check, which fails “${row}”`, async ({ panel, demo }) => {
    await panel.beginSession(username);
    await arrange(demo);
    await panel.goto();
    await panel.link("Check this instance").click();
    await panel.runCheck();
    const shown = await rows(panel);
    expect([graded(shown, "Failed"), shown.Version, shown["Create request"]]).toEqual([
      [row],
      "Passed: The version is 8.14.3.",
      expect.stringMatching(/^Skipped/),
    ]);
  });
}

for (const fault of [{ status: 502 }, { drop: true }]) {
  test(`the test client's deletion is tried again after ${JSON.stringify(fault)}`, async ({
    panel,
    demo,
  }) => {
    await open(panel, demo);
    await demo.fault({ ...DELETE, ...fault, times: 1 });
    await panel.runCheck();
    expect(graded(await rows(panel), "Failed")).toEqual([]);
    expect(await testClients(demo)).toEqual([]);
  });
}

test("the report's heading has the version that the check read", async ({ panel, demo }) => {
  await demo.fault({ path: "/admin/versions", status: 502, times: 1 });
  await panel.open("#/check");
  await expect(panel.text("version could not be read")).toBeVisible();
  await panel.button("Run the check").click();
  expect((await panel.download("Download report")).text).toContain("- Turbonomic: 8.14.3");
});

test("a path that accepts any token fails no row", async ({ panel, demo }) => {
  await demo.fault({ path: "/licenses", ...json([]) });
  await open(panel, demo);
  await panel.runCheck();
  const shown = await rows(panel);
  expect([graded(shown, "Failed"), graded(shown, "Skipped")]).toEqual([[], []]);
});

test("a test client that is created late is offered for deletion, in any tab", async ({
  panel,
  page,
  demo,
}) => {
  await open(panel, demo);
  await demo.fault({ ...CREATE, status: 504, times: 1 });
  const sent = page.waitForRequest((request) => request.method() === "POST");
  await panel.runCheck();
  await rows(panel);
  await page.request.post(`${demo.origin}/api/v3${CLIENTS}`, { data: (await sent).postDataJSON() });
  for (const look of [() => panel.comeBack(), () => page.reload()]) {
    await look();
    await expect(panel.alert).toHaveText([/The test client.*may still exist.*Delete this client/s]);
  }
});
