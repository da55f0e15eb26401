// Playwright drives only its own build of Firefox, so Puppeteer drives the installed one.
import puppeteer from "puppeteer-core";
import { test as base, unpackExtension } from "../support/extension.js";
import { expect } from "../support/fixtures.js";

import { freePort } from "../support/ports.js";
import { ROOT, output } from "../support/processes.js";

const EXTENSION_ID = "{5d0c1c0e-7b0a-4f43-9a57-6c2f3e8b41d7}";
const EXTENSION_HOST = "0a0a0a0a-0000-4000-8000-000000000001";

const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern.
  firefox: async ({}, use) => {
    const browser = await puppeteer.launch({
      browser: "firefox",
      executablePath: process.env.FIREFOX,
      acceptInsecureCerts: true,
      // Lets a test open the extension's own page.
      args: ["--remote-allow-system-access"],
      extraPrefsFirefox: {
        "extensions.webextensions.uuids": JSON.stringify({ [EXTENSION_ID]: EXTENSION_HOST }),
        "extensions.webextOptionalPermissionPrompts": false,
      },
    });
    const page = await browser.newPage();
    await page.setViewport({ width: 1366, height: 900 });
    const field = (label) => page.locator(`::-p-xpath(//*[@id = //label[. = "${label}"]/@for])`);
    const value = (label) =>
      field(label)
        .map((input) => input.value)
        .wait();
    const click = (name) =>
      page
        .locator(
          `::-p-xpath(//*[self::a or self::button][normalize-space() = "${name}" or @aria-label = "${name}"])`,
        )
        .click();
    const see = (text) =>
      expect.poll(() => page.evaluate(() => document.body?.innerText)).toContain(text);

    await use({ browser, page, field, value, click, see });
    await browser.close();
  },
});

test("the workflow works in Firefox, through nginx", async ({ demo, upstream, serve, firefox }) => {
  const { page, field, value, click, see } = firefox;
  const nginx = await serve(upstream.url, ...upstream.trust);
  await page.goto(nginx.url);
  await field("Username").fill("administrator");
  await field("Password").fill("administrator");
  await click("Sign in");
  await click("New client");
  await field("Name").fill("firefox");
  await field("Request body").click();
  await click("Create client");
  const [id, secret] = [await value("Client ID"), await value("Client secret")];
  for (let press = 0; press < 3; press++) await page.keyboard.press("Escape");
  await click("Copy client secret");
  await see("Copied");
  await click("Test credentials");
  await see("Basic auth header: GET /vmturbo/rest/licenses returned 200");
  await see("Request body: GET /vmturbo/rest/licenses returned 200");
  await field("I have saved the secret").click();
  await click("Done");

  await click("Token tester");
  await field("Client ID").fill(id);
  await field("Client secret").fill(secret);
  await click("Request token");
  await see("Got a token.");
  await click("Call the API");
  await see("Status 200");

  await click("Clients");
  await click("Delete firefox");
  await field("Type the client name").fill("firefox");
  await click("Delete client");
  await see("was deleted");
  await click("Token tester");
  await click("Call the API");
  await see("The client was deleted");
  await click("Sign out");
  await see("You are signed out");
  expect(await demo.names()).not.toContain("firefox");
});

test("the extension lists and creates in Firefox, on a strict instance", async ({
  demo,
  instance,
  folder,
  firefox,
}) => {
  const { browser, page, field, value, click, see } = firefox;
  await browser.installExtension(await unpackExtension("firefox", folder));
  const origin = `https://localhost:${instance.port}`;
  await page.goto(`${origin}/app/`);
  await click("Continue as administrator");
  await see("You are signed in");
  // Puppeteer does not see an extension's page finish loading.
  await page
    .goto(`moz-extension://${EXTENSION_HOST}/index.html?instance=${origin}`, { timeout: 3000 })
    .catch(() => {});
  await click("Connect");
  await see("weekend-parking");
  await click("New client");
  await field("Name").fill("firefox");
  await click("Create client");
  expect(await value("Client secret")).toBe((await demo.clients()).at(-1).secret);
  expect(await page.evaluate(() => location.protocol)).toBe("moz-extension:");
});

test("from a container tab, the extension says that it cannot use that tab's session", async ({
  demo,
  folder,
}) => {
  const script = `${ROOT}/tests/e2e/support/container.py`;
  const extension = await unpackExtension("firefox", folder);
  const url = `${demo.origin}/app/?username=siteadmin`;
  const args = [script, process.env.FIREFOX, extension, EXTENSION_ID, url, await freePort()];
  expect(await output("python3", args, { cwd: folder })).toContain(
    "cannot use the session of a Firefox container tab",
  );
  expect(await demo.requests("GET", "/api/")).toEqual([]);
});
