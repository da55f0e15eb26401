import { BASIC, POST } from "../support/demo.js";
import { expect, test } from "../support/fixtures.js";
import { AWKWARD_ID, AWKWARD_SECRET, METHODS } from "../support/panel.js";

/** The token requests, then the calls made with their tokens. */
const consumerRequests = async (demo) => [
  ...(await demo.requests("POST", "/oauth2/token")),
  ...(await demo.requests("GET", "/licenses")),
];

test("a token shows its scope and counts down to its expiry", async ({ panel, page, demo }) => {
  const client = await demo.add({ role: "ADVISOR", methods: [POST] });
  await page.clock.install();
  await panel.open(`#/clients/${client.id}`);
  await panel.link("Test").click();
  await expect(panel.field("Client ID")).toHaveValue(client.id);
  await expect(panel.field("Role")).toHaveValue("ADVISOR");
  await expect(panel.field("Request body")).toBeChecked();
  await panel.field("Client secret").fill(client.secret);
  await panel.button("Request token").click();
  await expect(page.getByRole("definition").nth(1)).toHaveText("role:ADVISOR");
  await expect(page.getByRole("timer")).toContainText("in 9 minutes");
  await panel.button("Copy access token").click();
  await expect.poll(panel.clipboard).toBe(await panel.field("Access token").inputValue());
  await page.clock.fastForward("05:00");
  await expect(page.getByRole("timer")).toContainText("in 4 minutes");
  await page.clock.fastForward("05:00");
  await expect(panel.alert).toContainText("The token expired");
});

for (const method of METHODS) {
  test(`credentials with symbols and extra spaces work with ${method}`, async ({ panel, demo }) => {
    await demo.add({ id: AWKWARD_ID, secret: AWKWARD_SECRET, methods: [BASIC, POST] });
    await panel.open("#/token");
    await panel.requestToken({ id: ` ${AWKWARD_ID} `, secret: `\t${AWKWARD_SECRET}\n` }, method);
    await panel.expectToken();
    await panel.callApi();
    await expect(panel.response).toContainText(/Status 200 in \d+ ms/);
    await expect(panel.field("Token request")).toContainText(
      /POST \/oauth2\/token[^]*scope=role:OBSERVER/,
    );
    await expect(panel.field("Token request")).toContainText(
      method === METHODS[0] ? /Basic •+\s/ : /client_secret=•+$/,
    );
    await expect(panel.field("API request")).toHaveText(
      /^GET \/vmturbo\/rest\/licenses\s+Authorization: Bearer •+$/,
    );
  });
}

test("the session's cookie cannot make a bad token look good", async ({ panel, demo }) => {
  await panel.open("#/token");
  await panel.requestToken(await demo.add({}));
  await panel.expectToken();
  await panel.field("Access token").fill("not-a-token");
  await panel.callApi();
  await expect(panel.response).toContainText("Status 401");
  const sent = await consumerRequests(demo);
  expect(sent.map((request) => request.headers.cookie)).toEqual([undefined, undefined]);
});

test("a Basic challenge opens no login box, and does not end the session", async ({
  panel,
  page,
  demo,
}) => {
  await demo.behave({ basicChallenge: true });
  await demo.fault({ path: "/licenses", status: 401, headers: { "WWW-Authenticate": "Basic" } });
  await panel.open("#/token");
  const browser = await page.context().newCDPSession(page);
  const loginBoxes = [];
  browser.on("Fetch.requestPaused", ({ requestId }) =>
    browser.send("Fetch.continueRequest", { requestId }).catch(() => {}),
  );
  browser.on("Fetch.authRequired", ({ request }) => loginBoxes.push(request.url));
  await browser.send("Fetch.enable", { handleAuthRequests: true });
  await panel.requestToken({ ...(await demo.add({})), secret: "wrong" });
  await expect(panel.alert).toContainText("The secret is wrong");
  await panel.field("Access token").fill("not-a-token");
  await panel.callApi();
  await expect(panel.response).toContainText("Status 401");
  await expect(page.getByRole("dialog")).toBeHidden();
  expect(loginBoxes).toEqual([]);
});

test("a pasted token is tidied, and a JWT decoded", async ({ panel, page, demo }) => {
  const client = await demo.add({});
  const token = await demo.token(client);
  await panel.open("#/token");
  for (const pasted of [
    ` ${token}\n`,
    `Bearer ${token}`,
    `"${token}"`,
    `'authorization: bearer ${token}'`,
  ]) {
    await panel.field("Access token").fill(pasted);
    await expect(panel.response).not.toContainText("Status");
    await panel.callApi();
    await expect(panel.response).toContainText("Status 200");
  }
  await expect(panel.text("the signature is not checked")).toBeVisible();
  await expect(page.getByRole("group").filter({ hasText: "JWT claims" })).toContainText(
    new RegExp(`exp\\s*in (9|10) minutes.*sub\\s*${client.id}`),
  );
});

test("an opaque token works too", async ({ panel, demo }) => {
  await demo.behave({ opaqueTokens: true });
  await panel.open("#/token");
  await panel.field("Access token").fill(await demo.token(await demo.add({})));
  await expect(panel.text("This token is not a JWT")).toBeVisible();
  await panel.callApi("api/v3/users/me");
  await expect(panel.response).toContainText('"name": "OBSERVER"');
});

test("a path that leaves the origin is refused before anything is sent", async ({
  panel,
  page,
}) => {
  await panel.open("#/token");
  await panel.field("Access token").fill("token");
  const sent = [];
  page.on("request", (request) => request.headers().authorization && sent.push(request.url()));
  for (const path of ["https://other.test/x", "//other.test/x", "/\\other.test/x"]) {
    await panel.callApi(path);
    await expect(panel.alert).toContainText("The request was not sent, because this address");
  }
  expect(sent).toEqual([]);
});

test("a large response is truncated, and a huge token is refused", async ({ panel, demo }) => {
  await demo.fault({ path: "/large", status: 200, body: '{"start": [1,', padMegabytes: 80 });
  await panel.open("#/token");
  await panel.field("Access token").fill("token");
  await panel.callApi("/api/v3/large");
  await expect(panel.response).toContainText(/only the first 100 KB is shown[^]*"start"/);
  await panel.field("Access token").fill("x".repeat(64 * 1024 + 1));
  await expect(panel.alert).toContainText("larger than 64 KB");
});

test("Test credentials reports each step of each method, without cookies", async ({
  panel,
  demo,
}) => {
  await panel.open("#/new");
  await panel.create({ methods: METHODS });
  await panel.button("Test credentials").click();
  for (const method of METHODS) {
    await expect(panel.text(`${method}: got a token`)).toBeVisible();
    await expect(panel.text(`${method}: GET /vmturbo/rest/licenses returned 200`)).toBeVisible();
  }
  const sent = await consumerRequests(demo);
  expect(sent.map(({ headers }) => [headers.authorization?.split(" ")[0], headers.cookie])).toEqual(
    ["Basic", undefined, "Bearer", "Bearer"].map((scheme) => [scheme, undefined]),
  );

  await demo.fault({ path: "/oauth2/token", status: 502, skip: 1 });
  await panel.button("Test credentials").click();
  await expect(panel.alert).toContainText(/Request body: no token.*The token service is down/);
  await expect(panel.field("Client secret")).toBeVisible();
});

test("Test credentials does not blame the secret for a narrow role", async ({ panel }) => {
  await panel.open("#/new");
  await panel.create({ role: "SHARED_OBSERVER" });
  await panel.button("Test credentials").click();
  await expect(panel.text("SHARED_OBSERVER is not allowed to call this path")).toBeVisible();
  await expect(panel.alert).toBeHidden();
});
