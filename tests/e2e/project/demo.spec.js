// Tests the behaviour of the demo server that the other tests would not notice if it were wrong.
import { BASIC, CLIENTS, POST } from "../support/demo.js";
import { expect, test } from "../support/fixtures.js";
import { output } from "../support/processes.js";

const creation = (role) => ({
  clientName: "a",
  grantTypes: ["client_credentials"],
  scopes: [`role:${role}`],
});

test("the role rules are enforced on both API paths", async ({ demo, request }) => {
  const create = async (data) =>
    (await request.post(`${demo.origin}/vmturbo/rest${CLIENTS}`, { data })).status();
  expect(await create(creation("OBSERVER"))).toBe(401);
  for (const [username, role, status] of [
    ["observer", "OBSERVER", 403],
    ["siteadmin", "ADMINISTRATOR", 403],
    ["siteadmin", "SITE_ADMIN", 200],
    ["administrator", "ADMINISTRATOR", 200],
    ["administrator", "observer", 400],
  ]) {
    await request.post(`${demo.origin}/api/v3/login`, { form: { username, password: username } });
    expect(await create(creation(role)), `${username} creates ${role}`).toBe(status);
  }
  expect(await (await request.get(`${demo.origin}/api/v3${CLIENTS}`)).text()).not.toContain(
    "clientSecret",
  );
});

test("a token fails if forged, unscoped or expired, or its client is deleted", async ({ demo }) => {
  const client = await demo.add({});
  const status = async (token) =>
    (
      await fetch(`${demo.origin}/api/v3/licenses`, {
        headers: { Authorization: `Bearer ${token}` },
      })
    ).status;
  const [token, other] = [await demo.token(client), await demo.token(client)];
  expect(await status(token)).toBe(200);
  expect(await status(token.replace(/[^.]*$/, other.split(".")[2]))).toBe(401);
  expect(await status(await demo.token(client, ""))).toBe(401);
  await demo.behave({ clockOffsetSeconds: 600 });
  expect(await status(token)).toBe(401);
  await demo.behave({ clockOffsetSeconds: 0 });
  await demo.only([]);
  expect(await status(token)).toBe(401);
});

test("the root path redirects to the panel", async ({ page, demo }) => {
  await page.goto(demo.origin);
  await expect(page).toHaveURL(demo.url);
});

test("vmtconnect signs in, and reads the user", async ({ demo }) => {
  const script = `
import sys, vmtconnect
connection = vmtconnect.Connection(sys.argv[1], "siteadmin", "siteadmin", ssl=False)
print(connection.get_current_user()[0]["username"])`;
  expect(await output("python3", ["-c", script, new URL(demo.url).host])).toBe("siteadmin\n");
});

test("Authlib gets a token with each method, and so does a multipart form", async ({ demo }) => {
  const { id, secret } = await demo.add({ methods: [BASIC, POST] });
  const script = `
import sys
from authlib.integrations.requests_client import OAuth2Session
origin, id, secret, method = sys.argv[1:]
session = OAuth2Session(id, secret, scope="role:OBSERVER", token_endpoint_auth_method=method)
session.fetch_token(origin + "/oauth2/token", grant_type="client_credentials")
print(session.get(origin + "/api/v3/licenses").status_code)`;
  for (const method of [BASIC, POST]) {
    expect(await output("python3", ["-c", script, demo.origin, id, secret, method])).toBe("200\n");
  }
  const body = new FormData();
  const form = {
    grant_type: "client_credentials",
    scope: "role:OBSERVER",
    client_id: id,
    client_secret: secret,
  };
  Object.entries(form).forEach((field) => body.set(...field));
  expect((await fetch(`${demo.origin}/oauth2/token`, { method: "POST", body })).status).toBe(200);
});
