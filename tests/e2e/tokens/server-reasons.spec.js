// The tester shows no part of a secret, and claims no more than the response shows.
import { expect, test } from "../support/fixtures.js";
import { Panel } from "../support/panel.js";
import { AWKWARD_SECRET, METHODS } from "../support/panel.js";

const TOKEN = { method: "POST", path: "/oauth2/token", times: 1 };
const CALL = { method: "GET", path: "/licenses", times: 1 };

test("no part of a secret is shown, however the server quotes it", async ({
  panel,
  page,
  demo,
}) => {
  await panel.open("#/token");
  const plain = "Zq8XkP2mW7vRt5NbY3cLd9HfJ6sG4aEu";
  const quotes = [
    [plain, METHODS[0], "x+ ", () => `${"x".repeat(269)} ${plain}`],
    [
      plain,
      METHODS[0],
      "Bad header: Basic ",
      (request) => `Bad header: ${request.headers().authorization}`,
    ],
    [
      AWKWARD_SECRET,
      METHODS[1],
      "Bad form: .*&client_secret=",
      (request) => `Bad form: ${request.postData()}`,
    ],
    [plain, METHODS[1], "Bad secret: ", () => `Bad secret: ${plain.slice(0, 20)}...`],
  ];
  for (const [secret, method, shown, quote] of quotes) {
    await page.route(
      `**${TOKEN.path}`,
      (route) =>
        route.fulfill({
          status: 401,
          json: { error: "invalid_client", error_description: quote(route.request()) },
        }),
      { times: 1 },
    );
    await panel.requestToken({ id: (await demo.clients())[0].id, secret }, method);
    await expect(panel.alert).toContainText(new RegExp(`status 401: “${shown}•+(\\.\\.\\.)?”`));
  }
});

test("a refused token request names a cause as certain only if there is no other", async ({
  panel,
  demo,
}) => {
  await panel.open("#/token");
  for (const [status, body, expected] of [
    [403, { error: "unauthorized_client" }, /Any of these.*does not allow this client/],
    [403, { message: "Forbidden" }, /Any of these.*gateway/],
    [401, { error: "Unauthorized" }, /Any of these.*gateway/],
  ]) {
    await demo.fault({ ...TOKEN, status, body: JSON.stringify(body) });
    await panel.requestToken((await demo.clients())[0]);
    await expect(panel.alert).toContainText(expected);
  }
});

test("a refused call follows the server's reason, and a web page is no success", async ({
  panel,
  demo,
}) => {
  await panel.open("#/token");
  await panel.requestToken((await demo.clients())[0]);
  await panel.expectToken();
  const challenge = (error) => ({ "WWW-Authenticate": `Bearer error="${error}"` });
  for (const [fault, expected, unexpected] of [
    [{ status: 401, headers: challenge("invalid_token") }, "the token is not valid", "role"],
    [
      { status: 403, headers: challenge("insufficient_scope") },
      "is not allowed to call",
      "not valid",
    ],
    [{ status: 200, body: "<title>Sign in</title>" }, "A gateway or proxy", "role"],
  ]) {
    await demo.fault({ ...CALL, ...fault });
    await panel.callApi();
    await expect(panel.alert).toContainText(expected);
    await expect(panel.alert).not.toContainText(unexpected);
  }
});

test("a response that quotes the token is masked", async ({ panel, demo }) => {
  const token = await demo.token(await demo.add({}));
  const body = JSON.stringify({ whole: token, cut: token.slice(0, 30), other: "kept" });
  await demo.fault({ path: "/licenses", status: 200, body });
  await panel.open("#/token");
  await panel.field("Access token").fill(token);
  await panel.callApi();
  await expect(panel.response).toContainText('"other": "kept"');
  await expect(panel.response).not.toContainText(token.slice(0, 10));
});

test("a gateway that drops the Authorization header fails the test, and the role is not blamed", async ({
  page,
  demo,
  gateway,
}) => {
  const { panelUrl } = await gateway(demo.origin, {
    intercept: ({ url, headers }) =>
      void (url.includes("licenses") && delete headers.authorization),
  });
  const panel = new Panel(page, panelUrl);
  await panel.open("#/new");
  await panel.create({ role: "ADMINISTRATOR" });
  await panel.button("Test credentials").click();
  await expect(panel.alert).toContainText(/returned 401.*Authorization header/s);
  await expect(panel.alert).not.toContainText("wider role");
});

test("a token without a scope gets a remark before it is used", async ({ panel, demo }) => {
  await panel.open("#/token");
  await panel.field("Access token").fill(await demo.token(await demo.add({}), ""));
  await expect(panel.alert).toContainText(/scope.*scope=role:NAME/s);
});
