import { readFile } from "node:fs/promises";
import { decrypt, makeKey } from "../support/age.js";
import { expectAccessible } from "../support/axe.js";
import { CLIENTS, CREATE } from "../support/demo.js";
import { OTHER_HOST, acceptCertificate, test, unpackExtension } from "../support/extension.js";
import { expect } from "../support/fixtures.js";
import { speaking } from "../support/languages.js";
import { METHODS, Panel } from "../support/panel.js";

async function signInThroughTurbonomic(page, origin) {
  await acceptCertificate(page, `${origin}/app/`);
  await page.getByRole("link", { name: "Continue as administrator" }).click();
  await expect(page.getByText("You are signed in")).toBeVisible();
}

async function connect(extension, origin, typed = origin, prefix = "") {
  await extension.agreeTo(origin);
  const panel = new Panel(await extension.context.newPage(), extension.url);
  await panel.goto();
  await panel.field("Turbonomic address").fill(typed);
  await panel.field("API prefix").fill(prefix);
  await panel.button("Connect").click();
  await panel.page.waitForURL(/instance=/);
  return panel;
}

for (const browser of ["chromium", "firefox"]) {
  test(`the ${browser} zip has no access to hosts or pages by default`, async ({ folder }) => {
    const manifest = JSON.parse(
      await readFile(`${await unpackExtension(browser, folder)}/manifest.json`),
    );
    expect(manifest).toMatchObject({
      manifest_version: 3,
      permissions: ["activeTab", "declarativeNetRequestWithHostAccess"],
    });
    for (const key of ["host_permissions", "content_scripts", "web_accessible_resources"]) {
      expect(manifest).not.toHaveProperty(key);
    }
  });
}

test("the main workflow works on a strict instance, starting from the toolbar button", async ({
  folder,
  extension,
  instance,
  demo,
}) => {
  const turbonomic = await extension.context.newPage();
  await signInThroughTurbonomic(turbonomic, instance.origin);
  const panel = new Panel(await extension.clickToolbarButton(turbonomic), extension.url);
  await expect(panel.field("Turbonomic address")).toHaveValue(instance.origin);
  await extension.agreeTo(instance.origin);
  await panel.page.bringToFront();
  await panel.button("Connect").click();
  await panel.link("weekend-parking").click();
  await panel.page.reload();
  await expect(panel.field("Snippet")).toContainText(`${instance.origin}/oauth2/token`);
  const { secret } = (await demo.clients()).find(({ name }) => name === "weekend-parking");
  const colleague = await makeKey(folder, "ed25519");
  await panel.pasteSecret(secret);
  await panel.field("Format").selectOption(".env");
  await panel.encryptFor(colleague.key);
  await expect(panel.field("Snippet")).toContainText("BEGIN AGE");
  expect(await decrypt(await panel.field("Snippet").textContent(), colleague)).toContain(secret);
  await panel.link("Clients").click();
  await extension.context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await panel.doJourneyWithSession(METHODS[0]);
  const tokenTests = instance.seen.filter(
    ({ url, headers }) => url.includes("/oauth2/token") || headers.authorization,
  );
  expect(tokenTests.map(({ headers }) => headers.cookie)).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
  expect(await demo.names()).toHaveLength(12);
  expect(
    await panel.page.evaluate(() => [localStorage.length, chrome.storage, chrome.cookies]),
  ).toEqual([0, undefined, undefined]);
});

test("the user can accept the certificate and sign in from another tab", async ({
  extension,
  instance,
}) => {
  const panel = await connect(
    extension,
    instance.origin,
    ` ${instance.host.toUpperCase()}/app/index.html#/view `,
  );
  await expect(panel.alert).toContainText("does not trust its certificate");
  await expect(panel.link(`Open ${instance.host}`)).toHaveAttribute("href", `${instance.origin}/`);
  await expectAccessible(panel);
  const turbonomic = await extension.context.newPage();
  await acceptCertificate(turbonomic, `${instance.origin}/app/`);
  await panel.comeBack();
  await expect(panel.link("Sign in through Turbonomic")).toHaveAttribute(
    "href",
    `${instance.origin}/app/`,
  );
  await turbonomic.getByRole("link", { name: "Continue as siteadmin" }).click();
  await expect(turbonomic.getByText("You are signed in")).toBeVisible();
  await panel.comeBack();
  await expect(panel.rows).toHaveCount(12);
});

test("another site's request keeps its own Origin, even if that site is allowed too", async ({
  extension,
  instance,
}) => {
  const other = `https://${OTHER_HOST}:${instance.port}`;
  const site = await extension.context.newPage();
  await signInThroughTurbonomic(site, instance.origin);
  await expect((await connect(extension, instance.origin)).rows).toHaveCount(12);
  await connect(extension, other);
  await acceptCertificate(site, `${other}/api/v3/admin/versions`);
  await site.evaluate(
    (url) => fetch(url, { method: "POST", mode: "no-cors" }),
    `${instance.origin}/api/v3/logout`,
  );
  expect(instance.seen.find(({ url }) => url.endsWith("/logout")).headers.origin).toBe(other);
});

test("a link to a host that has not been allowed sends no requests", async ({
  extension,
  demo,
}) => {
  const panel = new Panel(await extension.context.newPage(), extension.url);
  await panel.goto(`?instance=${demo.origin}#/token`);
  await expect(panel.field("Turbonomic address")).toHaveValue(demo.origin);
  await panel.comeBack();
  await panel.page.evaluate(() => void (chrome.permissions.request = async () => false));
  await panel.button("Connect").click();
  await expect(panel.alert).toContainText("did not give Turbokeys permission");
  await panel.field("Turbonomic address").fill("http://turbonomic.test");
  await expect(panel.alert.first()).toContainText("Start the address with https://");
  expect(await demo.requests("GET", "/")).toEqual([]);
});

test("a permission can be removed, granted again and forgotten", async ({ extension, demo }) => {
  const { host } = new URL(demo.url);
  const panel = await connect(extension, demo.origin);
  await panel.signIn();
  await panel.link("New client").click();
  await panel.field("Name").fill("typed");
  await extension.withdraw(demo.origin);
  await expect(panel.dialog("Permission was removed")).toBeVisible();
  await expectAccessible(panel);
  await panel.page.evaluate(() => void (chrome.permissions.request = async () => false));
  await panel.button("Allow again").click();
  await expect(panel.text("did not give Turbokeys permission")).toBeVisible();
  await extension.agreeTo(demo.origin);
  await panel.page.bringToFront();
  await expect(panel.page.getByRole("dialog")).toBeHidden();
  await expect(panel.field("Name")).toHaveValue("typed");

  await panel.button("Administrator").click();
  await panel.link("Choose another instance").click();
  await expect(panel.link(host)).toBeVisible();
  await expectAccessible(panel);
  await panel.link(host).click();
  await expect(panel.rows).toHaveCount(12);
  await panel.goto();
  await panel.button(`Forget ${host}`).click();
  await expect(panel.link(host)).toBeHidden();
  const reads = await demo.requests("GET", CLIENTS);
  await panel.goto(`?instance=${demo.origin}`);
  await expect(panel.button("Connect")).toBeVisible();
  expect(await demo.requests("GET", CLIENTS)).toEqual(reads);
});

test.describe("behind a gateway", () => {
  test.use({ demoArgs: ["--api-prefix", "/turbonomic"] });
  test("Turbonomic is found only when the API prefix is entered", async ({ extension, demo }) => {
    const [bare, prefixed] = [
      await connect(extension, demo.origin),
      await connect(extension, demo.origin, demo.origin, "turbonomic/"),
    ];
    await expect(bare.heading("Turbonomic was not found at this address")).toBeVisible();
    await expect(bare.alert).toContainText("API prefix");
    await prefixed.signIn();
    await prefixed.link("New client").click();
    await prefixed.create();
    await prefixed.button("Test credentials").click();
    await expect(prefixed.text("/turbonomic/vmturbo/rest/licenses returned 200")).toBeVisible();
  });
});

async function connectAndPlanProbes(extension, demo, count) {
  await demo.only([]);
  const panel = await connect(extension, demo.origin);
  await panel.signIn();
  await panel.link("Import").click();
  await panel.planProbes(count);
  return panel;
}

test("a run waits while site access is withdrawn, and then creates every row", async ({
  extension,
  demo,
}) => {
  const panel = await connectAndPlanProbes(extension, demo, 12);
  await demo.fault({ ...CREATE, times: 4, hold: true });
  await panel.button("Apply plan").click();
  await demo.arrival(CREATE, 4);
  await extension.withdraw(demo.origin);
  await demo.release();
  await expect(panel.dialog("Permission was removed")).toBeVisible();
  await expect(panel.text("does not have permission to access this host")).toBeAttached();
  expect(await demo.names()).toHaveLength(4);
  await extension.agreeTo(demo.origin);
  await expect(panel.secrets).toContainText("12 clients created.");
  expect(await demo.requests("POST", CLIENTS)).toHaveLength(12);
});

test("a request that fails because site access was withdrawn says so, and can be retried", async ({
  extension,
  demo,
}) => {
  const panel = await connectAndPlanProbes(extension, demo, 1);
  // Pause the request after Turbokeys has checked the permission, but before the browser sends it.
  await panel.page.evaluate(() => {
    const send = fetch;
    window.fetch = async (request) => {
      if (request.method !== "POST") return send(request);
      window.fetch = send;
      await new Promise((resume) => (window.resume = resume));
      return send(request);
    };
  });
  await panel.button("Apply plan").click();
  await expect.poll(() => panel.page.evaluate(() => "resume" in window)).toBe(true);
  await extension.withdraw(demo.origin);
  await panel.page.evaluate(() => window.resume());
  const results = panel.dialog("No secrets to save");
  await expect(results).toContainText("permission for this host was withdrawn");
  await expect(results).not.toContainText(/network|connection/);
  await extension.agreeTo(demo.origin);
  await panel.button("Check again").click();
  await panel.button("Retry").click();
  await expect(panel.secrets).toContainText("1 client created.");
});

test("an IP address with leading zeros is normalised to the origin that the browser uses", async ({
  extension,
  instance,
}) => {
  const origin = `https://127.0.0.1:${instance.port}`;
  await signInThroughTurbonomic(await extension.context.newPage(), origin);
  const panel = await connect(extension, origin, `127.000.000.001:${instance.port}`);
  await panel.link("New client").click();
  expect((await panel.create()).secret).toHaveLength(43);
});

test("an instance on port 443 asks for that port alone", async ({ extension }) => {
  const panel = new Panel(await extension.context.newPage(), extension.url);
  await panel.goto();
  await panel.page.evaluate(() => {
    chrome.permissions.request = async ({ origins }) => void (window.asked = origins);
  });
  await panel.field("Turbonomic address").fill("turbonomic.test");
  await panel.button("Connect").click();
  expect(await panel.page.evaluate(() => window.asked)).toEqual(["https://turbonomic.test:443/*"]);
});

test("from an incognito tab, the panel opens in that window, as its user", async ({
  extension,
  demo,
}) => {
  await extension.allowInIncognito();
  await connect(extension, demo.origin);
  await (await extension.context.newPage()).goto(`${demo.origin}/app/?username=administrator`);
  const shown = await extension.clickToolbarButtonInIncognito(
    `${demo.origin}/app/?username=siteadmin`,
  );
  await expect.poll(shown).toContain("Site admin");
});

test("the screen for Firefox container tabs is accessible", async ({ extension, demo }) => {
  const panel = new Panel(await extension.context.newPage(), extension.url);
  await panel.goto(`?instance=${demo.origin}&from=container`);
  await expect(panel.button("Continue outside the container")).toBeVisible();
  await expectAccessible(panel);
});

test("the extension is translated, and Connect keeps the chosen language", async ({
  extension,
  demo,
  folder,
}) => {
  for (const locale of ["ja", "zh_CN"]) {
    const { tooltip } = JSON.parse(
      await readFile(`${folder}/extension/_locales/${locale}/messages.json`),
    );
    expect(tooltip.message).toMatch(/\p{Script=Han}/u);
  }
  await extension.agreeTo(demo.origin);
  const english = new Panel(await extension.context.newPage(), extension.url);
  await english.goto();
  expect(await english.page.evaluate(() => chrome.action.getTitle({}))).toBe("Open Turbokeys");
  await english.field("Turbonomic address").fill(demo.origin);
  await english.field("Language").selectOption("ja");
  const panel = new Panel(english.page, extension.url, speaking("ja"));
  await panel.button("Connect").click();
  await expect(panel.button("Sign in")).toBeVisible();
  await panel.link("Choose another instance").click();
  await expect(panel.button("Connect")).toBeVisible();
});

test("the Connect screen removes its listeners with it", async ({ extension }) => {
  const panel = new Panel(await extension.context.newPage(), extension.url);
  await panel.page.addInitScript(() => {
    window.listening = 0;
    chrome.permissions.onAdded.addListener = () => window.listening++;
    chrome.permissions.onAdded.removeListener = () => window.listening--;
  });
  await panel.goto();
  await panel.field("Language").selectOption("ja");
  await expect(panel.page.getByRole("button", { name: speaking("ja")("Connect") })).toBeVisible();
  expect(await panel.page.evaluate(() => window.listening)).toBe(1);
});
