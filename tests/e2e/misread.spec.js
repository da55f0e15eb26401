// If a file may have been misread, Turbokeys must not offer deletions or fall back to defaults.
import { readFile } from "node:fs/promises";
import { expect, test } from "./support/fixtures.js";
import { openInSpreadsheet } from "./support/readers.js";
import { AWKWARD_SHAPES } from "./support/shapes.js";

const SHIFT_JIS = Buffer.from("name,role\n\x93\x8c\x8b\x9e,OBSERVER", "latin1");

async function openImport(panel, demo, names = []) {
  await demo.only(names.map((name) => ({ name })));
  await panel.open("#/import");
}

test("a file that may have been misread allows no deletions", async ({ panel, demo }) => {
  await openImport(panel, demo, ["etl", "backup", "sync"]);
  for (const [text, warning] of [
    ['name,role\n"etl,OBSERVER\nbackup,OBSERVER', "Line 2 has an extra or unclosed quote"],
    ["name,role\n\n,OBSERVER", "Line 3 has no readable name or ID"],
    [
      'name,role,owner\netl,OBSERVER,"\nbackup,OBSERVER,ops\nsync,OBSERVER,"',
      "Line 2 has an extra or unclosed quote",
    ],
  ]) {
    await panel.chooseFile(text);
    await expect(panel.text(warning)).toBeVisible();
    await expect(panel.planRows.filter({ hasText: "Not in file" }).first()).toBeVisible();
    await expect(panel.plan.getByRole("checkbox")).toHaveCount(0);
  }
});

test("a client that appears anywhere in the file cannot be selected", async ({ panel, demo }) => {
  await openImport(panel, demo, ["keep", "want"]);
  for (const [text, line] of [
    ["name,role\nkeep,OBSERVER\nname,id,role\nwanted,2,OBSERVER", 2],
    ['{"name": "wanted", "role": "OBSERVER", "clients": [{"name": "keep"}]}', 1],
  ]) {
    await panel.chooseFile(text);
    await expect(panel.planRows.filter({ hasText: "keep" })).toContainText(
      `appears on line ${line}`,
    );
    await expect(panel.field("Select want")).toBeVisible();
    await expect(panel.field("Select keep")).toBeHidden();
  }
});

test("unusual input is read correctly, or reported as an error", async ({ panel, demo }) => {
  await openImport(panel, demo);
  const etl = '"name": "etl", "role": "OBSERVER"';
  for (const [text, rows] of [
    [`[{${etl}}, {${etl}}]`, [/^Ambiguous.*Entry 2/, /^Ambiguous.*Entry 1/]],
    [`{${etl}, "role": "SITE_ADMIN"}`, [/^Error.*conflicts with/]],
    [`{${etl}, "tokenSettings": {"accessToken": "@{ttlSeconds=7200}"}}`, [/^Error.*-Depth 5/]],
    ["name,role\n“etl”,OBSERVER", [/^CreateetlOBSERVER/]],
    ['// Ours\n{"name": "below", "role": "OBSERVER"}', [/^Createbelow/]],
    ['```json\n{"name": "fenced", "role": "OBSERVER"}\n```', [/^Createfenced/]],
    ["name,role,ttl\netl,OBSERVER,00:15:00", [/^Create.*15 minutes/]],
    [
      "name,role\ne\x07tl,OBSERVER\nمی\u200cخواهم,OBSERVER",
      [/control character/, /^(?!.*control)/],
    ],
  ]) {
    await panel.chooseFile(text);
    await expect(panel.planRows).toHaveText(rows);
  }
});

test("Encoding can be chosen, and defaults to one that matches names", async ({ panel, demo }) => {
  await openImport(panel, demo);
  await panel.chooseFile(SHIFT_JIS);
  await expect(panel.field("Encoding")).toHaveValue("Windows-1252");
  await panel.field("Encoding").selectOption("Shift_JIS");
  await panel.expectPlan(["Create 東京"]);
  await demo.add({ name: "東京" });
  await panel.page.reload();
  await panel.chooseFile(SHIFT_JIS);
  await panel.expectPlan(["Unchanged 東京"]);
});

for (const [locale, bytes, name] of [
  ["ru-RU", "\xcc\xe8\xf0", "Мир"],
  ["ko-KR", "\xbc\xad\xbf\xef", "서울"],
]) {
  test.describe(locale, () => {
    test.use({ locale });
    test("Encoding otherwise defaults to the language's usual one", async ({ panel, demo }) => {
      await openImport(panel, demo);
      await panel.chooseFile(Buffer.from(`name,role\n${bytes},OBSERVER`, "latin1"));
      await panel.expectPlan([`Create ${name}`]);
    });
  });
}

test("a screen reader gets one summary, from a live region that already existed", async ({
  panel,
  page,
  demo,
}) => {
  await openImport(panel, demo);
  await expect(panel.text("Loading clients")).toBeHidden();
  const regions = await page.getByRole("status").elementHandles();
  await panel.chooseFile(
    `name,role,ttl\n${Array.from({ length: 100 }, (_, n) => `a${n},X,soon\n`).join("")}`,
  );
  await expect(panel.planRows).toHaveCount(100);
  const said = await Promise.all(regions.map((region) => region.textContent()));
  expect(said.filter(Boolean)).toEqual([
    expect.stringContaining("100 rows marked Error or Ambiguous will be skipped"),
  ]);
  await expect(panel.alert).toHaveCount(0);
});

for (const { name, file, outcome } of AWKWARD_SHAPES.filter((shape) => shape.file)) {
  test(`an awkward file is planned or refused: ${name}`, async ({ panel, demo }) => {
    await openImport(panel, demo);
    await panel.chooseFile(file(10));
    await expect(panel.text(outcome).first()).toBeVisible();
    expect((await panel.page.locator("main").textContent()).length).toBeLessThan(50_000);
  });
}

test("no CSV cell becomes a formula in LibreOffice, and an export imports intact", async ({
  panel,
  demo,
}) => {
  const names = ["x;=1+1;y", "=1+1", "a\n=2+2", "b\t=3+3\tc", "d,=4+4", 'e";=5+5'];
  await demo.only(names.map((name) => ({ name })));
  await panel.open();
  const exported = await panel.download("Export CSV");
  await panel.link("Import").click();
  await panel.chooseFile(await readFile(exported.path));
  await expect(panel.planRows).toHaveText(Array(names.length).fill(/^Unchanged/));
  const sheets = { export: exported.text, plan: (await panel.download("Download plan")).text };
  await panel.link("Clients").click();
  await panel.field("Select this page").check();
  await panel.button("Replace selected").click();
  await panel.button("Apply plan").click();
  sheets.index = (await panel.downloadAll())["index.csv"];
  const unguarded = "a,=1+1,b;=1+1;c\t=1+1\td";
  for (const separator of ",;\t") {
    const opened = await openInSpreadsheet({ ...sheets, unguarded }, separator);
    const withFormulas = Object.keys(opened).filter((name) =>
      opened[name].includes("table:formula"),
    );
    expect(withFormulas).toEqual(["unguarded"]);
  }
});
