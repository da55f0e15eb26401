// Playwright drives only its own build of Firefox, so Puppeteer drives the installed one.
import puppeteer from "puppeteer-core";
import { expect } from "./support/fixtures.js";
import { test } from "./support/package.js";

test("the journey works in Firefox, through nginx", async ({ demo, upstream, serve }) => {
  const nginx = await serve(upstream.url, ...upstream.trust);
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: process.env.FIREFOX,
  });
  try {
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
      expect.poll(() => page.evaluate(() => document.body.innerText)).toContain(text);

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
    await see("Basic auth header: GET /vmturbo/rest/licenses answered 200");
    await see("Request body: GET /vmturbo/rest/licenses answered 200");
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
  } finally {
    await browser.close();
  }
});
