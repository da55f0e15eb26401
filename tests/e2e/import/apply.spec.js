// Applying a plan, and rotating a fleet.
import { parse } from "csv-parse/sync";
import YAML from "yaml";
import { exposeWasmMemory } from "../support/browser.js";
import { makeCertificate } from "../support/certificates.js";
import { CLIENTS, CREATE, LIST } from "../support/demo.js";
import { expect, test } from "../support/fixtures.js";
import { unseal } from "../support/readers.js";

const probes = (count) => Array.from({ length: count }, (_, index) => `zürich-${index + 1}`);
const creates = (demo) => demo.requests("POST", CLIENTS);

async function planProbes(panel, demo, count) {
  await demo.only([]);
  await panel.open("#/import");
  // Excel with Swiss settings saves CSV with semicolons, in Windows-1252.
  const rows = [
    "Probes 2027;;",
    ";;",
    "Name;Purpose;Namespace",
    ...probes(count).map((name, index) => `${name};Kubeturbo;ns-${index}`),
    ";;",
    "",
  ];
  await panel.chooseFile(Buffer.from(rows.join("\r\n"), "latin1"));
  await panel.field("Encoding").selectOption("Windows-1252");
  await expect(panel.button(`Create ${count}`)).toBeVisible();
}

/** Unpacks the ZIP of Kubernetes Secrets, gets a token with each, and returns their client IDs. */
async function saveAndUse(panel, demo) {
  const { "index.csv": index, "rollout.sh": script, ...files } = await panel.downloadAll();
  const ids = [];
  for (const { file, clientId } of parse(index, { bom: true, columns: true }).filter(
    ({ file }) => file,
  )) {
    const { clientid, clientsecret } = YAML.parse(files[file]).data;
    const credentials = { clientid: atob(clientid), clientsecret: atob(clientsecret) };
    expect([await demo.probeStatus(credentials), credentials.clientid]).toEqual([200, clientId]);
    expect(index + script).not.toContain(credentials.clientsecret);
    ids.push(clientId);
  }
  expect(ids).toHaveLength(Object.keys(files).filter((path) => path.endsWith(".yaml")).length);
  return ids;
}

test("sixty probes are imported despite failures, then rotated, and still match the file", async ({
  panel,
  demo,
}) => {
  test.setTimeout(180_000);
  await planProbes(panel, demo, 60);
  await demo.fault({ ...CREATE, skip: 5, times: 1, status: 429, headers: { "Retry-After": "1" } });
  await demo.fault({
    ...CREATE,
    skip: 12,
    times: 1,
    status: 400,
    body: '{"message": "Not today"}',
  });
  await demo.fault({ ...CREATE, skip: 20, times: 1, drop: true, afterEffect: true });
  await demo.fault({ ...CREATE, skip: 30, times: 4, hold: true });
  await panel.button("Apply plan").click();
  await expect.poll(demo.names).toHaveLength(35);
  await demo.expireSessions();
  await demo.release();
  await panel.signIn();
  await expect(panel.secrets).toContainText("58 clients created");
  await expect(panel.secrets.getByRole("row").filter({ hasText: "Not today" })).toContainText(
    "was not created",
  );
  expect(new Set(await demo.names()).size).toBe(59);
  expect(await demo.names()).toHaveLength(59);
  const ids = await saveAndUse(panel, demo);
  await panel.done();

  const [, lost] = (await panel.alert.textContent()).match(
    /“(.*)” was created, but its secret is lost/,
  );
  await panel.button("Delete this client").click();
  await panel.confirmDelete(lost);
  await expect(panel.button("Create 2")).toBeVisible();
  await panel.button("Apply plan").click();
  ids.push(...(await saveAndUse(panel, demo)));
  await panel.done();
  expect(ids.sort()).toEqual((await demo.clients()).map(({ id }) => id).sort());

  await panel.link("Clients").click();
  await panel.field("Select this page").check();
  await panel.button("Select all 60 that match").click();
  await panel.button("Replace selected").click();
  await expect(panel.heading("Replace 60 clients")).toBeVisible();
  await expect(panel.button("Replace 60")).toBeVisible();
  await panel.button("Apply plan").click();
  await panel.button("Test all").click();
  await expect(panel.text(/^60 of 60 got a token/)).toBeVisible();
  expect(await saveAndUse(panel, demo)).toHaveLength(60);
  await panel.done();
  expect(await demo.clients()).toHaveLength(120);

  await panel.link("Clients").click();
  await panel.button("Has a replacement 60").click();
  await panel.field("Select this page").check();
  await panel.button("Select all 60 that match").click();
  await panel.confirmBulkDelete(60);
  await panel.button("Close").click();
  expect((await demo.names()).sort()).toEqual(
    probes(60)
      .map((name) => `${name}-v2`)
      .sort(),
  );
  await panel.link("Import").click();
  await panel.expectPlan(probes(60).map((name) => `Unchanged ${name}`));
});

test("a plan is not applied if it has changed or the list is incomplete", async ({
  panel,
  demo,
}) => {
  await planProbes(panel, demo, 2);
  await demo.arrival(LIST, 2);
  await demo.add({ name: "zürich-1" });
  await panel.button("Apply plan").click();
  await expect(panel.alert).toContainText("so the plan was updated");
  await panel.expectPlan(["Replace zürich-1", "Create zürich-2"]);
  await demo.add({ listedAs: 7 });
  await panel.button("Apply plan").click();
  await expect(panel.text("may lack clients that exist")).toBeVisible();
  expect(await creates(demo)).toEqual([]);
});

test("four requests run at once, Stop keeps the secrets so far, and only Done clears them", async ({
  panel,
  page,
  demo,
}) => {
  await page.addInitScript(exposeWasmMemory);
  await planProbes(panel, demo, 12);
  await demo.fault({ ...CREATE, hold: true, skip: 2 });
  await panel.button("Apply plan").dblclick();
  await demo.arrival(CREATE, 6);
  const expectGuard = async () => {
    for (let press = 0; press < 3; press++) await page.keyboard.press("Escape");
    await page.evaluate(() => (location.hash = `#/token?${Math.random()}`));
    const asked = page.waitForEvent("dialog");
    await page.evaluate(() => void setTimeout(() => location.reload()));
    await (await asked).dismiss();
  };
  await expectGuard();
  await panel.button("Stop").click();
  await demo.release();
  await expect(panel.secrets).toContainText(/6 clients created.*Not sent/s);
  await expectGuard();
  const clients = await demo.clients();
  await panel.button(`Copy secret of ${clients[3].name}`).click();
  await expect.poll(panel.clipboard).toBe(clients[3].secret);
  await demo.fault({ path: "/oauth2/token", status: 502, times: 1 });
  await panel.button("Test all").click();
  await expect(panel.text("1 client did not get a token")).toBeVisible();
  await panel.field("Show the secrets").check();
  await panel.download("Download all");
  expect(await panel.everything()).toContain(clients[0].secret);
  await panel.done();
  for (const { secret } of clients) expect(await panel.everything()).not.toContain(secret);
  expect(await creates(demo)).toHaveLength(6);
});

test("a user who cannot sign in again can still save the secrets so far", async ({
  panel,
  demo,
}) => {
  await planProbes(panel, demo, 8);
  await demo.fault({ ...CREATE, hold: true, times: 4 });
  await panel.button("Apply plan").click();
  await expect.poll(demo.names).toHaveLength(4);
  await demo.expireSessions();
  await demo.release();
  await panel.button("Stop and save the secrets so far").click();
  expect(await saveAndUse(panel, demo)).toHaveLength(4);
});

test("a run that returns no secrets shows each row's reason, and can be closed", async ({
  panel,
  demo,
}) => {
  await planProbes(panel, demo, 2);
  await demo.fault({ ...CREATE, status: 400, body: "Over quota", times: 1 });
  await demo.fault({ ...CREATE, status: 500, afterEffect: true });
  await panel.button("Apply plan").click();
  const dialog = panel.dialog("No secrets to save");
  await expect(dialog).toContainText(/was not created.*Over quota/);
  await expect(dialog).toContainText("its secret is lost");
  await panel.button("Close", dialog).click();
  await expect(panel.button("Delete this client")).toBeVisible();
});

test("after a 503, a request is retried only if the list shows that no client was created", async ({
  panel,
  demo,
}) => {
  await planProbes(panel, demo, 6);
  await demo.fault({ ...CREATE, status: 503, times: 2 });
  await demo.fault({ ...CREATE, status: 503, times: 1, afterEffect: true });
  await panel.button("Apply plan").click();
  await expect(panel.secrets).toContainText(/5 clients created.*secret is lost/s);
  expect((await demo.names()).sort()).toEqual(probes(6));
});

test("Download all seals each secret for its row's destination, in a separate file", async ({
  panel,
  demo,
}) => {
  const { key, pem } = await makeCertificate();
  await demo.only([]);
  await panel.open("#/import");
  await panel
    .field("Or paste rows")
    .fill("name,purpose,namespace,secretName\n../a,probe,east,own\nA.,probe");
  await panel.field("Format").selectOption("Sealed Secret");
  await expect(panel.planRows).toHaveText(Array(2).fill(/^Error.*Sealing certificates/));
  await expect(panel.button("Apply plan")).toBeDisabled();
  await panel.chooseCertificates({ "any.pem": pem });
  await panel.field("Namespace for A.").fill("west");
  await panel.button("Apply plan").click();
  const files = await panel.downloadAll();
  const manifests = parse(files["index.csv"], { bom: true, columns: true }).map(
    ({ file }) => files[file],
  );
  expect(manifests.map((text) => YAML.parse(text).metadata)).toEqual([
    { name: "own", namespace: "east" },
    { name: "turbonomic-credentials", namespace: "west" },
  ]);
  const wanted = (await demo.clients()).map(({ id, secret }) => ({
    clientid: id,
    clientsecret: secret,
  }));
  expect([await unseal(manifests[0], key), await unseal(manifests[1], key)]).toEqual(
    expect.arrayContaining(wanted),
  );
});

test("only the selected rows that the search shows are applied", async ({ panel, demo }) => {
  await planProbes(panel, demo, 12);
  await panel.field("Select zürich-11").uncheck();
  await panel.field("Search the plan").fill("zürich-1");
  await expect(panel.button("Apply plan")).toHaveAccessibleDescription(
    /creates 3 clients and deletes none. 8 selected rows are hidden/,
  );
  await panel.button("Apply plan").click();
  await panel.done();
  expect((await demo.names()).sort()).toEqual(["zürich-1", "zürich-10", "zürich-12"]);
  await expect(panel.button("Apply plan")).toBeDisabled();
});

test("unlisted clients are deleted in the list, by pasting their IDs from the plan", async ({
  panel,
  demo,
}) => {
  await demo.only(["a", "stray", "other"].map((name) => ({ name })));
  await panel.open("#/import");
  await panel.field("Or paste rows").fill("name,role\na,OBSERVER");
  await expect(panel.plan.locator("tbody").getByRole("checkbox")).toHaveCount(1);
  const rows = parse((await panel.download("Download plan")).text, { bom: true, columns: true });
  const ids = rows.filter(({ action }) => action === "Not in file").map(({ clientId }) => clientId);
  await panel.link("Clients").click();
  await panel.page.evaluate((text) => navigator.clipboard.writeText(text), ids.join("\r\n"));
  await panel.field("Search clients").press("ControlOrMeta+v");
  await expect(panel.rows).toHaveCount(2);
  await panel.field("Select this page").check();
  await panel.confirmBulkDelete(2);
  await panel.button("Close").click();
  expect(await demo.names()).toEqual(["a"]);
});
