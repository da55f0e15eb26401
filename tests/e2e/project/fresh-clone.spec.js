import { cp, readFile, readdir, stat, writeFile } from "node:fs/promises";
import { expect } from "../support/fixtures.js";
import { test } from "../support/package.js";
import { METHODS, Panel } from "../support/panel.js";
import { freePort } from "../support/ports.js";
import { ROOT, output, startServer } from "../support/processes.js";

/** Each source file, a text in it, the text to put in its place, and what the site then contains. */
const EDITS = [
  ["style/1-base.css", "body {", "body { --edited-style: 1;", "--edited-style"],
  ["po/ja.po", 'msgstr "サインイン"', 'msgstr "edited-translation"', "edited-translation"],
  ["static/boot.js", "\nstart();", "\nstart('edited-boot');", "edited-boot"],
  ["src/pages/header.rs", '"sign-out-note"', '"edited-rust"', "edited-rust"],
];

async function expectEditsToReachThePackage(clone, options) {
  const build = () => output(`${clone}/scripts/package`, [], options);
  const tarball = async () =>
    `${clone}/release/${(await readdir(`${clone}/release`)).find((name) => name.endsWith(".gz"))}`;
  const times = async () =>
    Promise.all(
      [await tarball(), `${clone}/dist/index.html`].map(async (path) => (await stat(path)).mtimeMs),
    );
  const packagedSite = async () =>
    output("tar", ["-xzOf", await tarball(), "--wildcards", "*/site/*"]);
  await build();
  const before = await times();
  await build();
  expect(await times()).toEqual(before);
  for (const [path, from, to, marker] of EDITS) {
    expect((await packagedSite()).includes(marker)).toBe(false);
    await writeFile(
      `${clone}/${path}`,
      (await readFile(`${clone}/${path}`, "utf8")).replace(from, to),
    );
    await build();
    expect((await packagedSite()).includes(marker), path).toBe(true);
  }
}

test("scripts/run works in a fresh CRLF clone, and each kind of edit is then built", async ({
  page,
  folder,
  upstream,
}) => {
  test.setTimeout(20 * 60_000);
  await output("git", [
    "clone",
    "--quiet",
    "--config=core.autocrlf=true",
    `file://${ROOT}`,
    `${folder}/clone`,
  ]);
  // Reuse the compiled dependencies, but copy them so that the clone cannot disturb other tests.
  const built = process.env.CARGO_TARGET_DIR ?? `${ROOT}/target`;
  const filter = (path) => !/incremental|wasm32-unknown-unknown\/debug|dev-site/.test(path);
  await cp(built, `${folder}/clone/target`, { recursive: true, preserveTimestamps: true, filter });
  const options = { cwd: folder, env: { CARGO_TARGET_DIR: undefined } };
  for (const args of [
    ["--clients", "3"],
    ["--turbonomic", upstream.url, ...upstream.trust],
  ]) {
    const server = await startServer(
      "clone/scripts/run",
      [...args, "--port", String(await freePort())],
      options,
    );
    try {
      await expect.poll(server.log).toContain(args[0] === "--clients" ? "siteadmin" : upstream.url);
      await new Panel(page, server.url).doWholeJourney(METHODS[1]);
    } finally {
      await server.stop();
    }
  }
  await expectEditsToReachThePackage(`${folder}/clone`, options);
});
