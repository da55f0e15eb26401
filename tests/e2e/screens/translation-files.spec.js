// The PO files, and the manual's quotes, against the messages in the source.
import { readFile } from "node:fs/promises";
import { expect, test } from "@playwright/test";
import {
  faultsIn,
  faultsInComments,
  findMessages,
  readComments,
} from "../../../scripts/lib/messages.js";
import { readPo, translatedLanguages } from "../../../scripts/lib/po.js";
import { ROOT, run } from "../support/processes.js";

const read = (path) => readFile(`${ROOT}/${path}`, "utf8");

for (const code of translatedLanguages()) {
  test(`${code}.po is complete, and msgfmt accepts it`, async () => {
    expect(faultsIn(readPo(code), findMessages())).toEqual([]);
    expect(await run("msgfmt", ["--check", "-o", "/dev/null", `po/${code}.po`])).toMatchObject({
      code: 0,
      stderr: "",
    });
    const lines = readPo(code).split("\n");
    expect(Object.values(readComments()).filter((text) => !lines.includes(`#. ${text}`))).toEqual(
      [],
    );
    expect(await read("static/boot.js")).toMatch(new RegExp(`^  "?${code}"?: "`, "m"));
  });
}

test("every message with a placeholder has a comment for translators", () => {
  expect(faultsInComments(readComments(), findMessages())).toEqual([]);
  expect(faultsInComments({ b: "B" }, [{ id: "{a}" }, { id: "c" }])).toEqual([
    "missing: {a}",
    "stale: b",
  ]);
});

test("a missing, stale or fuzzy message is a fault, and so is another placeholder", () => {
  const po = [
    'msgid ""\nmsgstr ""',
    'msgid "a"\nmsgstr ""',
    '#, fuzzy\nmsgid "b"\nmsgstr "B"',
    'msgid "{c}"\nmsgstr "{C}"',
    'msgid "d"\nmsgstr "D"',
    'msgid ""\n"f"\nmsgstr "F"',
  ];
  const messages = ["a", "b", "{c}", "e", "f"].map((id) => ({ id }));
  expect(faultsIn(po.join("\n\n"), messages)).toEqual([
    "missing: a",
    "fuzzy: b",
    "placeholders: {c}",
    "missing: e",
    "stale: d",
  ]);
});

test("every message that troubleshooting.md quotes is one of ours", async () => {
  const tables = (await read("docs/troubleshooting.md")).match(/^\| Message \|.*\n(\|.*\n)+/gm);
  const quotes = tables.flatMap((table) =>
    table
      .trim()
      .split("\n")
      .slice(2)
      .map((row) => row.split("|")[1]),
  );
  const ours = [...findMessages().map(({ id }) => id), await read("deploy/nginx.conf.template")];
  const isOurs = (quote) => ours.some((message) => message.includes(quote.replace("…", "").trim()));
  expect(quotes.length).toBeGreaterThan(15);
  expect(
    [...quotes, "The browser did not keep its session cookie"].filter((quote) => !isOurs(quote)),
  ).toHaveLength(1);
});
