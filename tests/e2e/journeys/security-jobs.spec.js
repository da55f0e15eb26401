// Three jobs from the security team, each from start to finish.
import { parse } from "csv-parse/sync";
import { CLIENTS, DELETE, LIST, POST } from "../support/demo.js";
import { expect, test } from "../support/fixtures.js";
import { Panel } from "../support/panel.js";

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
  await expect(panel.alert).toContainText("Assume that the tokens of “etl” still work");
  await demo.heal();
  await panel.comeBack();
  await expect(panel.alert).toBeHidden();
});

for (const isListed of [true, false]) {
  test(`a failed revocation stays on the client, ${isListed ? "with" : "without"} a list`, async ({
    panel,
    demo,
  }) => {
    const leaked = await demo.add({ name: "etl" });
    await panel.open(`#/clients/${leaked.id}`);
    await panel.button("Revoke and replace").click();
    await demo.fault({ ...DELETE, status: 500 });
    if (!isListed) await demo.fault({ ...LIST, status: 500 });
    await panel.confirmDelete("etl");
    await expect(panel.dialog("Delete")).toContainText("may not have been deleted");
    await panel.button("Cancel").click();
    await expect(panel.alert.first()).toContainText("still work");
    await expect(panel.heading("etl")).toBeVisible();
    await panel.page.reload();
    await expect(panel.alert.first()).toContainText("still work");

    await demo.heal();
    await demo.only([{ name: "other" }]);
    await panel.comeBack();
    await expect(panel.alert).toHaveText([/“etl” was revoked, and has no replacement/]);
  });
}

test("a revocation that was interrupted is finished in another tab", async ({
  panel,
  context,
  demo,
}) => {
  const leaked = await demo.add({ name: "etl", role: "ADVISOR" });
  await panel.open(`#/clients/${leaked.id}`);
  await panel.button("Revoke and replace").click();
  await panel.confirmDelete("etl");
  await expect(panel.field("Name")).toHaveValue("etl");
  await expect(panel.alert).toBeHidden();
  const other = new Panel(await context.newPage(), demo.url);
  await panel.page.close();
  await other.goto();
  await other.link("Create a replacement").click();
  await expect(other.field("Role")).toHaveValue("ADVISOR");
  await other.button("Create client").click();
  await other.done();
  await other.page.reload();
  await expect(other.names.first()).toHaveText("etl");
  await expect(other.alert).toBeHidden();
});

test("a pasted list says when a name has only another version", async ({ panel, demo }) => {
  await demo.only([{ name: "etl-v2" }, { name: "billing" }]);
  await panel.open();
  await pasteIntoSearch(panel, "- [x] billing\n- [x] etl and gone");
  await expect(panel.names).toHaveText(["billing"]);
  await expect(panel.text("etl, gone. Other versions exist: etl-v2")).toBeVisible();
});

test("a site administrator learns first that they cannot create an administrator again", async ({
  panel,
  demo,
}) => {
  const { id } = await demo.add({ role: "ADMINISTRATOR" });
  await panel.open(`#/clients/${id}`, "siteadmin");
  await panel.button("Revoke and replace").click();
  await expect(panel.dialog("Delete")).toContainText("You cannot create this client again");
});

test("two tokens in a quoted mail find both clients, and a user's token may still work", async ({
  panel,
  demo,
}) => {
  const clients = await demo.only(["a", "b", "c"].map((name) => ({ name })));
  const [a, b] = await Promise.all(clients.map((client) => demo.token(client)));
  await panel.open("#/?sort=name");
  await pasteIntoSearch(panel, `Hi,\n${`Bearer%20${a} and ${b}`.replaceAll(/.{1,60}/g, "> $&\n")}`);
  await expect(panel.names).toHaveText(["a", "b"]);
  const claims = Buffer.from('{"sub":"administrator"}').toString("base64url");
  await pasteIntoSearch(panel, `${a.split(".")[0]}.${claims}`);
  await expect(panel.text(/may be a user's token.*may still work/)).toBeVisible();
  await pasteIntoSearch(panel, `a\n${clients[0].secret}`);
  await expect(panel.text("1 entry matches no client")).toBeVisible();
  await expect(panel.names).toHaveText(["a"]);
  await expect(panel.text(clients[0].secret.slice(0, 10))).toBeHidden();
});

test("more names are pasted after the first ones, and a long role is an ordinary search", async ({
  panel,
  page,
  demo,
}) => {
  const names = ["a1", "b1", "c1", "d1", "e1"];
  await demo.only([...names, "a1-prod"].map((name) => ({ name })));
  await panel.open("#/?sort=name");
  await pasteIntoSearch(panel, "• a1\n• b1");
  for (const more of ["c1\nd1", "e1"]) {
    await page.evaluate((text) => navigator.clipboard.writeText(text), more);
    await page.keyboard.press("ControlOrMeta+v");
  }
  await expect(panel.field("Search clients")).toHaveValue("• a1 ↵ • b1 ↵ c1 ↵ d1 ↵ e1");
  await expect(panel.names).toHaveText(names);
  await panel.field("Search clients").fill("role:OPERATIONAL_OBSERVER");
  await expect(page).toHaveURL(/q=role/);
  await expect(panel.text("it is opaque")).toBeHidden();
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
