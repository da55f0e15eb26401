// Reading a file and making a plan from it. apply.spec.js covers applying a plan.
import { readFile } from "node:fs/promises";
import { parse } from "csv-parse/sync";
import { POST } from "../support/demo.js";
import { expect, test } from "../support/fixtures.js";
import { ROOT, run } from "../support/processes.js";

const fixture = (name) => readFile(`${ROOT}/tests/fixtures/export-v1/${name}`);

for (const name of ["clients.csv", "clients.json"]) {
  test(`${name} from version 1 is read in full`, async ({ panel, demo }) => {
    await demo.only(JSON.parse(await fixture("instance.json")));
    await panel.open("#/import");
    await panel.chooseFile(await fixture(name), name);
    await expect(panel.planRows).toHaveText(Array(5).fill(/^Unchanged/));
    await expect(panel.button("Apply plan")).toBeDisabled();
    await expect(panel.button("Apply plan")).toHaveAccessibleDescription(
      "There is nothing to create.",
    );
    await demo.only([]);
    await panel.comeBack();
    await panel.expectPlan([
      "Deleted kubeturbo-zürich",
      "Deleted nightly-report",
      "Deleted nightly-report",
      'Deleted =SUM(A1), "HQ"; second line',
      name === "clients.json" ? "Error Owner: ops" : "Error ",
    ]);
    await expect(panel.button("Apply plan")).toBeDisabled();
  });
}

test("a plan has every kind of row, with counts, filters and a download, and sends only GETs", async ({
  panel,
  demo,
}) => {
  const names = ["same", "changed", "twice", "twice", "old", "old-v2", "=stray"];
  await demo.only(names.map((name) => ({ name })));
  await panel.open("", "siteadmin");
  await panel.link("Import").click();
  const rows = [
    "Name\tRole\tTTL\tTeam",
    "same\tobserver",
    "changed\tOBSERVER\t2h",
    "twice\tOBSERVER",
    "old\tOBSERVER",
    "new\tPROBE_ADMIN",
    "root\tADMINISTRATOR",
    "typo\tOBSERVER\tsoon",
  ];
  await panel.field("Or paste rows").fill(rows.join("\n"));
  await expect(panel.planRows).toHaveText([
    /^Replacechanged.*10 minutes → 2 hours.*changed-v2.*over an hour/,
    /^Ambiguoustwice.*2 clients have this name/,

    /^Createnew.*will not be able to connect/,
    /^Errorroot.*Only an ADMINISTRATOR/,
    /^Errortypo.*Line 8, column 3 \(TTL\): “soon”/,
    /^Not in file=stray/,
    /^Supersededold/,
    /^Unchangedsame/,
    /^Unchangedold.*now matches the newer client “old-v2”/,
  ]);
  await expect(panel.text("Unknown columns were ignored: Team")).toBeVisible();
  await expect(panel.button("Apply plan")).toHaveAccessibleDescription(
    /creates 2 clients and deletes none. 3 rows marked Error or Ambiguous will be skipped/,
  );
  const report = parse((await panel.download("Download plan")).text, { bom: true, columns: true });
  expect(
    report.map(({ action, clientName, line }) => [action, clientName, line]).slice(-3),
  ).toEqual([
    ["Error", "typo", "8"],
    ["Not in file", "'=stray", ""],
    ["Superseded", "old", ""],
  ]);
  await panel.button("Error 2").click();
  await panel.field("Search the plan").fill(" TYPO");
  await panel.expectPlan(["Error typo"]);
  expect([
    ...(await demo.requests("POST", "/oauth2")),
    ...(await demo.requests("DELETE", "/")),
  ]).toEqual([]);
});

test("a name left in quotes gets a warning", async ({ panel, demo }) => {
  await demo.only([{ name: "eu-1" }]);
  await panel.open("#/import");
  await panel.field("Or paste rows").fill("name,role\n'eu-1',OBSERVER");
  await expect(panel.planRows).toHaveText([
    /^Create.*The existing client “eu-1” has a very similar name/,
    /^Not in file/,
  ]);
});

test("a file gives the same plan however it was saved, chosen or dropped", async ({
  panel,
  page,
  demo,
}) => {
  await demo.only([{ name: "zürich", role: "PROBE_ADMIN", methods: [POST], ttlSeconds: 5400 }]);
  await panel.open("#/import");
  const text = "Probes;;\r\n;;\r\nName;Purpose;Lifetime\r\nzürich;Kubeturbo;1,5h\r\n;;\r\n";
  const utf16 = () => Buffer.from(`\ufeff${text}`, "utf16le");
  for (const bytes of [text, `\ufeff${text}`, utf16(), utf16().swap16()]) {
    await panel.chooseFile(String(Math.random()));
    await expect(panel.plan).toBeHidden();
    await panel.chooseFile(bytes);
    await panel.expectPlan(["Unchanged zürich"]);
  }
  const dataTransfer = await page.evaluateHandle(() => {
    const data = new DataTransfer();
    data.items.add(new File(['{"name": "dropped", "role": "ADVISOR"}'], "a.json"));
    return data;
  });
  await panel.heading("Import clients").dispatchEvent("drop", { dataTransfer });
  await panel.expectPlan(["Create dropped", "Not in file zürich"]);
});

test("a file that cannot be planned or applied gets advice on what to do", async ({ panel }) => {
  await panel.open("#/import");
  for (const [content, message] of [
    ["PK\x03\x04", /workbook.*Save the sheet as CSV/],
    ["a".repeat(21 * 2 ** 20), /larger than the 20 MB limit.*Split/],
    [`name,role\n${"a,X\n".repeat(100_001)}`, /more than 100,000 rows.*Split/],
    ['[\n{"name": "a",}]', /line 2, column/],
  ]) {
    await panel.chooseFile(content);
    await expect(panel.alert).toContainText(message);
  }
  await panel.chooseFile(
    `name,role\n${Array.from({ length: 1001 }, (_, n) => `a${n},OBSERVER\n`).join("")}`,
  );
  await expect(panel.button("Apply plan")).toHaveAccessibleDescription(/The limit is 1,000/);
  await expect(panel.button("Apply plan")).toBeDisabled();
});

test("the template imports, and the schema accepts an export but rejects a bad file", async ({
  panel,
  page,
  demo,
}) => {
  await panel.open();
  const exported = (await panel.download("Export JSON")).text;
  await demo.only([]);
  await panel.link("Import").click();
  await panel.chooseFile((await panel.download("Download template")).text);
  await expect(panel.planRows).toHaveText(Array(3).fill(/^Create/));
  const schema = await (
    await page.request.get(await panel.link("JSON Schema").evaluate((link) => link.href))
  ).text();
  const script =
    "import json, jsonschema, sys; jsonschema.validate(json.load(sys.stdin), json.loads(sys.argv[1]))";
  const validate = async (input) => (await run("python3", ["-c", script, schema], { input })).code;
  expect(
    await Promise.all(
      [exported, '{"name": "a", "purpose": "probe"}', '[{"name": "a"}]'].map(validate),
    ),
  ).toEqual([0, 0, 1]);
});
