// Tests the main workflow in WebKitGTK, which shares Safari's engine, with plain WebDriver calls.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, test } from "../support/fixtures.js";
import { freePort } from "../support/ports.js";
import { output } from "../support/processes.js";
import { needs } from "../support/programs.js";

async function startWebKit() {
  const port = await freePort();
  const env = { ...process.env, WEBKIT_DISABLE_COMPOSITING_MODE: "1" };
  const driver = spawn("xvfb-run", ["-a", "WebKitWebDriver", `--port=${port}`], {
    env,
    detached: true,
    stdio: "ignore",
  });
  const ended = once(driver, "close");
  const stop = () => process.kill(-driver.pid) && ended;
  const call = async (path, body) => {
    const request = body && { method: "POST", body: JSON.stringify(body) };
    const { value } = await (await fetch(`http://127.0.0.1:${port}${path}`, request)).json();
    if (value?.error) throw new Error(`${path}: ${value.error} ${value.message}`);
    return value;
  };
  try {
    await expect(() => call("/status")).toPass({ timeout: 30_000 });
    const [binary] = (await output("find", ["/usr/lib", "-name", "MiniBrowser"])).split("\n");
    const alwaysMatch = { "webkitgtk:browserOptions": { binary, args: ["--automation"] } };
    const { sessionId } = await call("/session", { capabilities: { alwaysMatch } });
    return { stop, session: (path, body) => call(`/session/${sessionId}${path}`, body) };
  } catch (error) {
    await stop();
    throw error;
  }
}

test("the main workflow works in WebKit", async ({ demo }) => {
  needs("WebKitWebDriver", "xvfb-run");
  const { session, stop } = await startWebKit();
  const find = async (value) =>
    `/element/${Object.values(await session("/element", { using: "xpath", value }))[0]}`;
  const field = (label) => find(`//*[@id = //label[. = "${label}"]/@for]`);
  const type = async (label, text) => session(`${await field(label)}/value`, { text });
  const value = async (label) => session(`${await field(label)}/property/value`);
  const click = async (name) =>
    session(
      `${await find(`//*[self::a or self::button or self::label][normalize-space() = "${name}" or @aria-label = "${name}"]`)}/click`,
      {},
    );
  const see = (text) =>
    expect
      .poll(() => session("/execute/sync", { script: "return document.body.innerText", args: [] }))
      .toContain(text);
  try {
    await session("/timeouts", { implicit: 25_000 });
    await session("/window/rect", { width: 1280, height: 1000 });
    await session("/url", { url: demo.url });
    await type("Username", "administrator");
    await type("Password", "administrator");
    await click("Sign in");
    await click("New client");
    await type("Name", "webkit");
    await click("Create client");
    const [id, secret] = [await value("Client ID"), await value("Client secret")];
    expect((await demo.clients()).at(-1)).toMatchObject({ id, secret });
    await click("Test credentials");
    await see("returned 200");
    await click("I have saved the secret");
    await click("Done");
    await click("Delete webkit");
    await type("Type the client name", "webkit");
    await click("Delete client");
    await see("“webkit” was deleted.");
    expect(await demo.names()).not.toContain("webkit");
  } finally {
    await stop();
  }
});
