// If a file may have been misread, Turbokeys must say so, and not fall back to defaults.
import { readFile } from "node:fs/promises";
import { expect, test } from "../support/fixtures.js";
import { openInSpreadsheet } from "../support/readers.js";
import { AWKWARD_SHAPES } from "../support/shapes.js";

const SHIFT_JIS = Buffer.from("name,role\n\x93\x8c\x8b\x9e,OBSERVER", "latin1");

async function openImport(panel, demo, names = []) {
  await demo.only(names.map((name) => ({ name })));
  await panel.open("#/import");
}

test("a file that may have been misread says that “Not in file” may be wrong", async ({
  panel,
  demo,
}) => {
  await openImport(panel, demo, ["etl", "backup", "sync"]);
  await panel.chooseFile('name,role\n"etl,OBSERVER\nbackup,OBSERVER');
  await expect(panel.text("Line 2 could not be read, so “Not in file” may be wrong")).toBeVisible();
  await expect(panel.planRows.filter({ hasText: "Not in file" }).first()).toBeVisible();
});

test("a file that is not UTF-8 allows nothing until its encoding is chosen", async ({
  panel,
  demo,
}) => {
  await openImport(panel, demo, ["東京", "other"]);
  await expect(panel.field("Encoding")).toBeHidden();
  await panel.chooseFile(SHIFT_JIS);
  await expect(panel.alert).toContainText(/not UTF-8.*“Encoding”/);
  await expect(panel.planRows).toHaveText([/^Error/, /^Not in file/, /^Not in file/]);
  await expect(panel.button("Apply plan")).toBeDisabled();
  await panel.field("Encoding").selectOption("Shift_JIS");
  await panel.expectPlan(["Not in file other", "Unchanged 東京"]);
  await expect(panel.alert).toBeHidden();
});

test("every file starts as UTF-8, and opens after one choice of encoding", async ({
  panel,
  demo,
}) => {
  await openImport(panel, demo);
  const file = (name) => Buffer.from(`name,role\n${name},OBSERVER`, "latin1");
  const utf16 = () => Buffer.from("name,role\nÅs,OBSERVER", "utf16le");
  for (const [bytes, encoding, name] of [
    // These bytes are valid UTF-8 too.
    [file("\xcf\xb5\xcd\xb3"), "GBK", "系统"],
    [file("Gda\xf1sk"), "Windows-1250", "Gdańsk"],
    [file("z\xfcrich"), "Windows-1252", "zürich"],
    [file("\xcc\xe8\xf0"), "Windows-1251", "Мир"],
    [utf16(), "UTF-16LE", "Ås"],
    [file("\xbc\xad\xbf\xef"), "EUC-KR", "서울"],
    [utf16().swap16(), "UTF-16BE", "Ås"],
  ]) {
    await panel.chooseFile(bytes);
    await expect(panel.field("Encoding")).toHaveValue("UTF-8");
    await panel.field("Encoding").selectOption(encoding);
    await panel.expectPlan([`Create ${name}`]);
  }
});

test("one damaged byte in a file with a byte-order mark spoils only its row", async ({
  panel,
  demo,
}) => {
  await openImport(panel, demo);
  const start = Buffer.from("\ufeffname,role\nzürich,OBSERVER\nb");
  await panel.chooseFile(Buffer.concat([start, Buffer.from("\xff,OBSERVER", "latin1")]));
  await panel.expectPlan(["Create zürich", "Error b\ufffd"]);
});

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
