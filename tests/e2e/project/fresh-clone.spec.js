// The README's first command, in a clone of the last commit. The clone starts with this checkout's
// build, which it uses if their sources are the same.
import { appendFile, cp, readFile, readdir, stat, writeFile } from "node:fs/promises";
import { expect } from "../support/fixtures.js";
import { test } from "../support/package.js";
import { METHODS, Panel } from "../support/panel.js";
import { freePort } from "../support/ports.js";
import { ROOT, output, run, startServer } from "../support/processes.js";

const SOURCES = ["style/1-base.css", "po/ja.po", "static/boot.js", "src/pages/header.rs"];
const STARTED_TO_BUILD = 42;

async function cloneWithBuild(clone) {
  await output("git", ["clone", "--quiet", "--config=core.autocrlf=true", `file://${ROOT}`, clone]);
  // These are copies, so that the clone cannot disturb other tests.
  const filter = (path) => !/incremental|wasm32-unknown-unknown\/debug|dev-site/.test(path);
  const copy = (from, to) => cp(from, to, { recursive: true, preserveTimestamps: true, filter });
  await copy(process.env.CARGO_TARGET_DIR ?? `${ROOT}/target`, `${clone}/target`);
  for (const name of ["dist", "dist-extension"]) await copy(`${ROOT}/${name}`, `${clone}/${name}`);
}

/** Cargo is the first step of a build, so a stand-in that fails ends the build there. */
async function expectEachEditToStartABuild(clone, options) {
  const env = { ...options.env, "BASH_FUNC_cargo%%": `() { exit ${STARTED_TO_BUILD}; }` };
  const build = async () => (await run(`${clone}/scripts/build`, [], { env })).code;
  for (const path of SOURCES) {
    expect(await build()).toBe(0);
    const original = await readFile(`${clone}/${path}`);
    await appendFile(`${clone}/${path}`, "\n");
    expect(await build(), path).toBe(STARTED_TO_BUILD);
    await writeFile(`${clone}/${path}`, original);
  }
}

async function expectOnlyANewBuildToBePackaged(clone, options) {
  const pack = async () => {
    await output(`${clone}/scripts/package`, [], options);
    const name = (await readdir(`${clone}/release`)).find((name) => name.endsWith(".gz"));
    return `${clone}/release/${name}`;
  };
  const time = async (path) => (await stat(path)).mtimeMs;
  await writeFile(`${clone}/scripts/build`, "#!/bin/sh\n");
  const before = await time(await pack());
  expect(await time(await pack())).toEqual(before);
  await appendFile(`${clone}/dist/index.html`, "<!-- rebuilt -->");
  const page = await output("tar", ["-xzOf", await pack(), "--wildcards", "*/site/index.html"]);
  expect(page).toContain("<!-- rebuilt -->");
}

test("scripts/run works in a fresh CRLF clone, and an edit is then built and packaged", async ({
  page,
  folder,
  upstream,
}) => {
  test.setTimeout(20 * 60_000);
  await cloneWithBuild(`${folder}/clone`);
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
  await expectEachEditToStartABuild(`${folder}/clone`, options);
  await expectOnlyANewBuildToBePackaged(`${folder}/clone`, options);
});
