import { cp } from "node:fs/promises";
import { expect } from "./support/fixtures.js";
import { test } from "./support/package.js";
import { METHODS, Panel } from "./support/panel.js";
import { freePort } from "./support/ports.js";
import { ROOT, output, startServer } from "./support/processes.js";

test("scripts/run works in a fresh CRLF clone, with the demo and with an instance", async ({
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
  const filter = (path) => !/incremental|wasm32-unknown-unknown\/debug/.test(path);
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
});
