// Each test causes a real failure, and expects only the causes that fit the evidence.
import { CLIENTS } from "../support/demo.js";
import { expect, test } from "../support/fixtures.js";

const causes = (panel) => panel.alert.getByRole("listitem");

for (const [what, { change, arrange }, expected] of [
  ["a wrong secret", { change: { secret: "wrong" } }, /The secret is wrong.*replace the client/],
  ["a client deleted elsewhere", { arrange: (demo) => demo.only([]) }, /not in the list.*deleted/],
]) {
  test(`a failed token request is diagnosed: ${what}`, async ({ panel, demo }) => {
    const client = await demo.add({});
    await panel.open("#/token");
    await arrange?.(demo);
    await panel.requestToken({ ...client, ...change });
    await expect(causes(panel)).toHaveText([expected]);
  });
}

test("a 403 from the token service may mean that it is turned off", async ({ panel, demo }) => {
  const client = await demo.add({});
  await panel.open("#/token");
  await demo.behave({ featureOffStatus: 403 });
  await panel.requestToken(client);
  await expect(panel.alert).toContainText("Any of these could be the cause");
  await expect(causes(panel)).toHaveText([/turned off.*spec.oauth2.enabled/, /does not allow/]);
});

test("a JWT that shows no scope is said to have probably none, at once and after a 401", async ({
  panel,
  demo,
}) => {
  const token = await demo.token(await demo.add({}), "");
  await panel.open("#/token");
  await panel.field("Access token").fill(token);
  await expect(panel.text("does not show its scope")).toBeVisible();
  await expect(panel.alert).toContainText(/may be rejected.*probably requested without one/);
  await panel.callApi();
  await expect(panel.alert).toContainText(
    /Any of these could be the cause.*shows no scope.*Add scope=role:NAME/,
  );
});

test("without the list, a refusal lists every cause that fits", async ({ panel, demo }) => {
  await demo.fault({ path: CLIENTS, status: 500 });
  await panel.open("#/token");
  await panel.requestToken({ ...(await demo.add({})), secret: "wrong" });
  await expect(panel.alert).toContainText("Any of these could be the cause");
  await expect(causes(panel)).toHaveText([/secret is wrong/, /not in the list/, /method/]);
});

for (const [what, getToken, expected] of [
  [
    "expiry",
    async (demo, client) => {
      await demo.behave({ clockOffsetSeconds: -4200 });
      const token = await demo.token(client);
      await demo.behave({ clockOffsetSeconds: 0 });
      return token;
    },
    /expired 1 hour.* ago.*Request a new token/,
  ],
  [
    "a deleted client",
    async (demo, client) => {
      const token = await demo.token(client);
      await demo.only([]);
      return token;
    },
    /no client in the list.*may still work.*deleted client/,
  ],
]) {
  test(`a pasted token is diagnosed before and after use: ${what}`, async ({ panel, demo }) => {
    const token = await getToken(demo, await demo.add({}));
    await panel.open("#/token");
    await panel.field("Access token").fill(token);
    await expect(causes(panel)).toHaveText([expected]);
    await panel.callApi();
    await expect(panel.response).toContainText("Status 401");
    await expect(causes(panel).first()).toHaveText(expected);
  });
}

for (const missingRightAnswers401 of [false, true]) {
  test(`a role without access is named after a ${missingRightAnswers401 ? 401 : 403}`, async ({
    panel,
    demo,
  }) => {
    await demo.behave({ missingRightAnswers401 });
    await panel.open("#/token");
    await panel.requestToken(await demo.add({}));
    await panel.expectToken();
    await panel.callApi("/api/v3/users");
    const role = /The role OBSERVER is not allowed to call this path/;
    await expect(causes(panel)).toHaveText(missingRightAnswers401 ? [role, /gateway/] : [role]);
    await panel.callApi("/api/v3/nothing");
    await expect(causes(panel)).toHaveText([/This path does not exist/]);
  });
}

test("a refused opaque token gets a list of causes, not a guess", async ({ panel, demo }) => {
  await demo.behave({ opaqueTokens: true });
  await panel.open("#/token");
  await panel.field("Access token").fill(await demo.token(await demo.add({}), ""));
  await panel.callApi();
  await expect(causes(panel)).toHaveText([
    /role/,
    /no scope/,
    /expired/,
    /deleted/,
    /incomplete/,
    /gateway/,
  ]);
});
