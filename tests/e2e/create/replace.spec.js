import { BASIC, CLIENTS, POST } from "../support/demo.js";
import { expect, test } from "../support/fixtures.js";

const SETTINGS = { role: "DEPLOYER", methods: [BASIC, POST], ttlSeconds: 1234 };

const STEPS = {
  "the form": async (panel) => {
    await panel.link("Replace").click();
    await expect(panel.text("a replacement with a new ID and secret")).toBeVisible();
    await expect(panel.field("Name")).toHaveValue("pipeline-v2");
  },
  "the credentials": async (panel) => {
    await panel.button("Create client").click();
    await panel.button("Test credentials").click();
    await expect(panel.text("returned 200")).toHaveCount(2);
  },
  "the last step": async (panel) => {
    await panel.done();
    await expect(panel.link("Keep it for now")).toBeVisible();
  },
  "the confirmation": async (panel) => {
    await panel.button("Delete the old client").click();
    await panel.field("Type the client name").fill("pipeline");
  },
};

async function openOld(panel, demo) {
  const [old] = await demo.only([{ name: "pipeline", ...SETTINGS }]);
  await panel.open(`#/clients/${old.id}`);
  return old;
}

test("only the replacement remains, with the same settings", async ({ panel, demo }) => {
  await openOld(panel, demo);
  for (const step of Object.values(STEPS)) await step(panel);
  await panel.button("Delete client").click();
  await expect(panel.names).toHaveText(["pipeline-v2"]);
  expect(await demo.clients()).toMatchObject([SETTINGS]);
});

for (const [index, stop] of Object.keys(STEPS).entries()) {
  test(`the old client still works after leaving at ${stop}`, async ({ panel, page, demo }) => {
    const old = await openOld(panel, demo);
    for (const step of Object.values(STEPS).slice(0, index + 1)) await step(panel);
    page.on("dialog", (question) => question.accept());
    await page.reload();
    await panel.link("Token tester").click();
    await panel.requestToken(old);
    await panel.expectToken();
    expect(await demo.requests("DELETE", CLIENTS)).toEqual([]);
  });
}

test("the old client can be kept, and Back returns to the last step", async ({
  panel,
  page,
  demo,
}) => {
  await openOld(panel, demo);
  for (const step of Object.values(STEPS).slice(0, 3)) await step(panel);
  await panel.link("Keep it for now").click();
  await expect(panel.names).toHaveCount(2);
  await page.goBack();
  await expect(panel.button("Delete the old client")).toBeVisible();
});

test("the last step offers no deletion without a replacement", async ({ panel, demo }) => {
  const old = await openOld(panel, demo);
  for (const replacement of ["missing", old.id]) {
    await panel.goto(`#/clients/${old.id}/replace?with=${replacement}`);
    await expect(panel.button("Create client")).toBeVisible();
    await expect(panel.button("Delete the old client")).toBeHidden();
  }
});

test("Duplicate only prefills the form", async ({ panel, demo }) => {
  const old = await openOld(panel, demo);
  await panel.link("Duplicate").click();
  await expect(panel.field("Role")).toHaveValue("DEPLOYER");
  expect(await demo.clients()).toEqual([old]);
  await panel.create({ name: "copy" });
  await panel.done();
  await expect(panel.heading("OAuth clients")).toBeVisible();
  expect(await demo.clients()).toMatchObject([old, { name: "copy", ...SETTINGS }]);
});

for (const [when, stepsBefore, trigger] of [
  ["on return", 3, (panel) => panel.comeBack()],
  ["before the delete dialog opens", 3, (panel) => panel.button("Delete the old client").click()],
  ["when the deletion is confirmed", 4, (panel) => panel.button("Delete client").click()],
]) {
  test(`a replacement deleted elsewhere is noticed ${when}`, async ({ panel, demo }) => {
    const old = await openOld(panel, demo);
    for (const step of Object.values(STEPS).slice(0, stepsBefore)) await step(panel);
    await demo.only([old]);
    await trigger(panel);
    await expect(panel.text("The replacement is not in the list")).toBeVisible();
    await expect(panel.button("Delete the old client")).toBeHidden();
    await expect(panel.page.getByRole("dialog")).toBeHidden();
    expect(await demo.requests("DELETE", CLIENTS)).toEqual([]);
  });
}
