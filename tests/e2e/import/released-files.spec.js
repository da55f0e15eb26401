// The fixtures are files that a release read and wrote: clients-v1 at 72c1275, clients-v2 at a2c5b48.
// clients-v3 adds `owner`, `note` and the format "Secret store".
import { readFile } from "node:fs/promises";
import { parse } from "csv-parse/sync";
import { makeCertificate } from "../support/certificates.js";
import { expect, test } from "../support/fixtures.js";
import { ROOT } from "../support/processes.js";

const fixture = (path) => readFile(`${ROOT}/tests/fixtures/${path}`);
const rowsOf = (csv) => parse(csv, { bom: true, columns: true });

/** The columns `details` and `warnings` are sentences for people, so each test checks them itself. */
const withoutSentences = (rows) => rows.map((row) => ({ ...row, details: "", warnings: "" }));

/** Plans a release's file, compares the result with that release's plan, and returns the rows. */
async function expectReleasedPlan(panel, version, changes = {}) {
  const expected = rowsOf(await fixture(`clients-${version}/plan.csv`));
  for (const [index, cells] of Object.entries(changes)) Object.assign(expected[index], cells);
  const rows = rowsOf(await readFile((await panel.download("Download plan")).path));
  expect(withoutSentences(rows)).toMatchObject(withoutSentences(expected));
  const columns = Object.keys(expected[0]);
  expect(Object.keys(rows[0]).slice(0, columns.length)).toEqual(columns);
  return rows;
}

async function openFile(panel, demo, version) {
  await demo.only(JSON.parse(await fixture("export-v1/instance.json")));
  await panel.open("#/import");
  await panel.chooseFile(await fixture(`clients-${version}/clients.csv`));
}

/** Returns each sentence that is not empty, by the position of its row and its column. */
const sentencesOf = (rows) =>
  Object.fromEntries(
    rows
      .flatMap(({ details, warnings }, index) => [
        [`${index} details`, details],
        [`${index} warnings`, warnings],
      ])
      .filter(([, text]) => text),
  );

test("a clients file of version 1 gives the plan that its release gave", async ({
  panel,
  demo,
}) => {
  await openFile(panel, demo, "v1");
  await panel.field("Cluster for kubeturbo-west").fill("west");
  await panel.field("Cluster for kubeturbo-north").fill("north");
  expect(sentencesOf(await expectReleasedPlan(panel, "v1"))).toEqual({
    "5 details": expect.stringMatching(
      /^Token lifetime: 10 minutes → 15 minutes\n.*“nightly-report-v2-of-\d+”\.$/,
    ),
    "6 warnings": expect.stringContaining("This lifetime is over an hour. A leaked token works"),
    "7 details": expect.stringContaining("Line 10, column 5 (lifetime): “soon” is not valid."),
  });
});

test("a clients file of version 2 gives the plan that its release gave", async ({
  panel,
  demo,
}) => {
  await openFile(panel, demo, "v2");
  await panel.chooseCertificates({ "east.pem": (await makeCertificate()).pem });
  await expect(panel.button("Replace 1")).toBeVisible();
  // A row that lacks only its certificate now shows its settings.
  const changes = { 3: { role: "PROBE_ADMIN", methods: "Request body", lifetime: "10 minutes" } };
  expect(sentencesOf(await expectReleasedPlan(panel, "v2", changes))).toEqual({
    "0 details": expect.stringMatching(/older than .* rotateAfter.*\n.*“kubeturbo-zürich-v2”\.$/),
    "2 warnings": expect.stringContaining("Charts before 8.20.1 ignore these values"),
    "3 details": expect.stringContaining("no sealing certificate. Add north.pem"),
    "6 details": expect.stringContaining("Line 8, column 10 (rotateAfter): “6m” is not valid."),
  });
});

for (const version of ["v1", "v2"]) {
  test(`the template of ${version} opens whole`, async ({ panel, demo }) => {
    await demo.only([]);
    await panel.open("#/import");
    await panel.chooseFile(await fixture(`clients-${version}/template.csv`));
    await expect(panel.planRows).toHaveText(Array(3).fill(/^Create/));
  });
}

test("a clients file of version 3 keeps its owners, notes and formats", async ({ panel, demo }) => {
  await openFile(panel, demo, "v3");
  expect(rowsOf((await panel.download("Download plan")).text).slice(0, 2)).toMatchObject([
    {
      action: "Create",
      format: "Secret store",
      owner: "Platform team",
      note: 'Reports on the cluster "north", since March',
    },
    { action: "Create", role: "ADVISOR", owner: "財務部", note: "'=SUM(A1)" },
  ]);
});

test.describe("what 0.2.0 stored and exported", () => {
  const sample = async (name) => String(await fixture(`inventory-v4/${name}`));
  const SHARED = [
    "clientId",
    "owner",
    "note",
    "replaces",
    "cluster",
    "secretName",
    "format",
    "instanceLabel",
  ];
  const facts = (csv, columns) =>
    rowsOf(csv)
      .map((row) => columns.map((name) => row[name]))
      .sort();

  async function expectSameExport(panel, columns) {
    const { text } = await panel.download("Export CSV");
    expect(facts(text, columns)).toEqual(facts(await sample("export.csv"), columns));
  }

  test.beforeEach(async ({ demo }) => demo.only(JSON.parse(await sample("instance.json"))));

  test("the browser's inventory opens whole", async ({ panel, page, demo }) => {
    const stored = (await sample("storage.json")).replaceAll(
      /(?<= )http:[^"]*(?=\/api\/v3")/g,
      demo.origin,
    );
    await page.addInitScript((json) => Object.assign(localStorage, JSON.parse(json)), stored);
    await panel.open();
    await expect(panel.alert).toContainText("“weekend-parking” was revoked");
    await expectSameExport(panel, [...SHARED, "status", "secretSavedAt", "lastSeen"]);
  });

  for (const name of ["export.csv", "export.json"]) {
    test(`${name} restores the inventory`, async ({ panel }) => {
      await panel.open("#/import");
      await panel.chooseFile(await sample(name));
      await panel.button("Save to inventory").click();
      await panel.link("Clients").click();
      await expectSameExport(panel, SHARED);
    });
  }
});
