// Three jobs from the security team, each from start to finish.
import { parse } from "csv-parse/sync";
import { CLIENTS, LIST, POST } from "../support/demo.js";
import { expect, test } from "../support/fixtures.js";

const rowsOf = (csv) => parse(csv, { bom: true, columns: true });
const hostOf = (demo) => new URL(demo.origin).host;

async function pasteIntoSearch(panel, text) {
  await panel.field("Search clients").click();
  await panel.page.evaluate((text) => navigator.clipboard.writeText(text), text);
  await panel.page.keyboard.press("ControlOrMeta+a");
  await panel.page.keyboard.press("ControlOrMeta+v");
}

const addresses = (page) =>
  page.evaluate(() =>
    navigation
      .entries()
      .map(({ url }) => url)
      .join(),
  );

test("a leaked token leads to its client, which is revoked and replaced", async ({
  panel,
  page,
  demo,
}) => {
  const leaked = await demo.add({ name: "etl & co", role: "ADVISOR", ttlSeconds: 900 });
  const token = await demo.token(leaked);
  await panel.open();
  await pasteIntoSearch(panel, `Bearer ${token.slice(0, 60)}\n${token.slice(60)}`);
  await expect(panel.names).toHaveText(["etl & co"]);
  await panel.link("etl & co").click();
  await panel.button("Revoke and replace").click();
  await expect(panel.dialog("Delete")).toContainText(
    new RegExp(`${hostOf(demo)}.*will be down until`),
  );
  await panel.confirmDelete("etl & co");
  await expect(panel.field("Name")).toHaveValue("etl & co");
  expect(await demo.names()).not.toContain("etl & co");
  expect(await addresses(page)).not.toContain(token.slice(0, 20));

  await page.reload();
  await panel.button("Create client").click();
  const { id } = await panel.shownCredentials();
  const { name, role, methods, ttlSeconds } = leaked;
  expect(await demo.clients()).toContainEqual(
    expect.objectContaining({ id, name, role, methods, ttlSeconds }),
  );
});

test("the form opens after a revocation that no list could confirm", async ({ panel, demo }) => {
  const leaked = await demo.add({ name: "etl", role: "ADVISOR" });
  await panel.open(`#/clients/${leaked.id}`);
  await panel.button("Revoke and replace").click();
  await demo.fault({ ...LIST, status: 500 });
  await panel.confirmDelete("etl");
  await expect(panel.dialog("Delete")).toContainText("may not have been deleted");
  await panel.button("Cancel").click();
  await expect(panel.field("Role")).toHaveValue("ADVISOR");
});

test("a token that names no client here, or is opaque, gets a message and stays out of the URL", async ({
  panel,
  page,
  demo,
}) => {
  const client = await demo.add({});
  const foreign = await demo.token(client);
  await demo.behave({ opaqueTokens: true });
  const opaque = await demo.token(client);
  await demo.only([{ name: "other" }]);
  await panel.open();
  for (const [text, message] of [
    [foreign, "names no client"],
    [opaque, "it is opaque"],
    [`Bearer ${opaque}`, "it is opaque"],
  ]) {
    await panel.field("Search clients").fill("");
    await panel.field("Search clients").fill(text);
    await expect(panel.text(message)).toBeVisible();
    await panel.field("Filter by method").selectOption(POST);
    expect(await addresses(page)).not.toContain(text.slice(-20));
  }
});

test("the tester takes the token from a command, names its client, and sends nothing else", async ({
  panel,
  demo,
}) => {
  const client = await demo.add({ name: "etl" });
  await panel.open("#/token");
  await panel
    .field("Access token")
    .fill(`curl -u ${client.id}:${client.secret} ${demo.origin}/oauth2/token`);
  await panel.callApi();
  await expect(panel.alert).toContainText("No token was found");
  const token = await demo.token(client);
  await panel
    .field("Access token")
    .fill(`curl -k \\\n  -H "Authorization: Bearer ${token}" \\\n  ${demo.origin}`);
  await panel.callApi();
  await expect(panel.response).toContainText("Status 200");
  expect(await demo.requests("GET", "/licenses")).toHaveLength(1);
  await panel.link("etl").click();
  await expect(panel.heading("etl")).toBeVisible();
});

test("after a departure, a pasted list is rotated and deleted, with a report for the ticket", async ({
  panel,
  demo,
}) => {
  const names = ["etl", "Smith, J", "=backup", "sync", "report", "audit"];
  const old = await demo.only([...names, "etl-prod", "Smith"].map((name) => ({ name })));
  await panel.open("#/?sort=created");
  await pasteIntoSearch(panel, [...names.slice(0, 5), old[5].id, "gone", ""].join("\r\n"));
  await expect(panel.names).toHaveText(names);
  await expect(panel.text(/1 entry matches no client\s*gone/)).toBeVisible();
  await panel.field("Select this page").check();
  await panel.button("Replace selected").click();
  await panel.button("Apply plan").click();
  await panel.downloadAll();
  await panel.done();

  await panel.link("All clients").click();
  await panel.field("Select this page").check();
  await panel.confirmBulkDelete(6);
  await expect(panel.dialog("Delete 6")).toContainText(hostOf(demo));
  const report = rowsOf((await panel.download("Download report")).text);
  const clients = await demo.clients();
  expect(report).toEqual(
    names.map((name, index) => ({
      clientName: name.replace("=", "'="),
      clientId: old[index].id,
      replacementName: `${name.replace("=", "'=")}-v2`,
      replacementId: clients.find((client) => client.name === `${name}-v2`).id,
      outcome: "Deleted",
      time: expect.stringMatching(/^20.*Z$/),
      user: "administrator",
      instance: hostOf(demo),
    })),
  );
});

test("an access review compares last quarter's export, and its plan is evidence", async ({
  panel,
  page,
  demo,
}) => {
  const NOTE = "=<b>monthly</b> costs";
  const before = await demo.only(["same", "again", "rotated", "removed"].map((name) => ({ name })));
  await panel.open("#/?sort=created");
  await expect(page).toHaveTitle(new RegExp(hostOf(demo)));
  const [header, ...lines] = (await panel.download("Export CSV")).text.trim().split("\r\n");
  const file = [
    `${header},Owner,note`,
    ...lines.map((line, index) => `${line},team-${index},${NOTE}`),
  ].join("\n");
  const [, again] = await demo.only([
    before[0],
    { name: "again" },
    { name: "rotated-v2" },
    { name: "added" },
  ]);

  await panel.link("Import").click();
  await panel.chooseFile(file);
  await expect(panel.planRows).toHaveText([
    new RegExp(`^Deleted.*Owner: team-3.*No client here has the ID ${before[3].id}`),
    /^Not in file.*added/,
    new RegExp(`^Unchanged.*${before[1].id}.*with this name has.*${again.id}`),
    /^Unchanged.*“rotated-v2”.*Only the names/,
    new RegExp(`^Unchanged.*same.*${NOTE}`),
  ]);
  await expect(page.locator(".plan-summary")).toContainText(hostOf(demo));
  await expect(panel.button("Apply plan")).toBeDisabled();
  await panel.field("Search the plan").fill("team-2");
  await expect(panel.planRows).toHaveCount(1);
  const evidence = { note: `'${NOTE}`, instance: hostOf(demo) };
  const [first] = rowsOf((await panel.download("Download plan")).text);
  expect(first).toMatchObject({
    ...evidence,
    owner: "team-0",
    user: "administrator",
    time: expect.stringMatching(/^20.*Z$/),
  });

  await panel.field("Search the plan").fill("");
  await panel.field("Select removed").check();
  const sent = page.waitForRequest(
    (request) => request.method() === "POST" && request.url().includes(CLIENTS),
  );
  await panel.button("Apply plan").click();
  expect((await sent).postData()).not.toMatch(/team|monthly/);
  expect(rowsOf((await panel.downloadAll())["index.csv"])).toMatchObject([
    { ...evidence, owner: "team-3" },
  ]);
});
