// The packaged extension, and an instance with the strictest settings that it must support.
import { once } from "node:events";
import { chromium } from "@playwright/test";
import { launchOptions } from "./browser.js";
import { EC_KEY, TLS_NAME, makeCertificate } from "./certificates.js";
import { watchForFaults } from "./faults.js";
import { amendCookies } from "./gateway.js";
import { test as base, released } from "./package.js";
import { output } from "./processes.js";

export const OTHER_HOST = "other-site.test";

export async function unpackExtension(browser, folder) {
  await output("unzip", ["-q", await released(`-${browser}.zip`), "-d", `${folder}/extension`]);
  return `${folder}/extension`;
}

/** Launches Chromium with the extension in `path`. Returns helpers that act as the browser's UI. */
export async function launchWithExtension(path, options) {
  const context = await chromium.launchPersistentContext("", {
    ...launchOptions,
    ...options,
    ignoreDefaultArgs: ["--disable-extensions"],
    args: [
      ...launchOptions.args,
      `--load-extension=${path}`,
      "--enable-unsafe-extension-debugging",
    ],
  });
  context.setDefaultTimeout(15_000);
  const worker = context.serviceWorkers()[0] ?? (await context.waitForEvent("serviceworker"));
  const id = new URL(worker.url()).host;
  const manage = async (action, origin) => {
    const page = await context.newPage();
    await page.goto("chrome://extensions");
    await page.evaluate(
      ([action, ...args]) => chrome.developerPrivate[action](...args),
      [action, id, `${origin}/*`],
    );
    await page.close();
  };
  return {
    context,
    url: `chrome-extension://${id}/index.html`,
    /** Tests cannot click the permission prompt, so this grants access to the host in advance. */
    agreeTo: (origin) => manage("addHostPermission", origin),
    withdraw: (origin) => manage("removeHostPermission", origin),
    async allowInIncognito() {
      const page = await context.newPage();
      await page.goto("chrome://extensions");
      await page.evaluate(async (extensionId) => {
        await chrome.developerPrivate.updateProfileConfiguration({ inDeveloperMode: true });
        await chrome.developerPrivate.updateExtensionConfiguration({
          extensionId,
          incognitoAccess: true,
        });
      }, id);
      const state = () =>
        page.evaluate(async (id) => (await chrome.developerPrivate.getExtensionInfo(id)).state, id);
      await base.expect.poll(state).toBe("ENABLED");
      await page.close();
    },

    /** Playwright cannot see incognito windows, so this returns a function that reads the tab. */
    async clickToolbarButtonInIncognito(url) {
      const page = await context.newPage();
      await page.goto(this.url);
      await page.evaluate((url) => chrome.windows.create({ url, incognito: true }), url);
      const browser = await context.browser().newBrowserCDPSession();
      const find = async (type, isWanted) => {
        const look = async () =>
          (await browser.send("Target.getTargets", { filter: [{ type }] })).targetInfos.find(
            isWanted,
          );
        await base.expect.poll(look).toBeDefined();
        return look();
      };
      const { targetId, browserContextId } = await find(
        "tab",
        (tab) => tab.url === url && tab.title.includes("sign-on"),
      );
      await browser.send("Extensions.triggerAction", { id, targetId });
      const panel = await find(
        "page",
        (tab) => tab.browserContextId === browserContextId && tab.url.startsWith(this.url),
      );
      const { sessionId } = await browser.send("Target.attachToTarget", {
        targetId: panel.targetId,
      });
      return async () => {
        const response = once(browser, "Target.receivedMessageFromTarget");
        const message = JSON.stringify({
          id: 1,
          method: "Runtime.evaluate",
          params: { expression: "document.body.innerText" },
        });
        await browser.send("Target.sendMessageToTarget", { sessionId, message });
        return (await response)[0].message;
      };
    },

    /** Resolves to the tab that opens. */
    async clickToolbarButton(page) {
      await page.bringToFront();
      const browser = await context.browser().newBrowserCDPSession();
      const { targetInfos } = await browser.send("Target.getTargets", {
        filter: [{ type: "tab" }],
      });
      const opened = context.waitForEvent("page");
      await browser.send("Extensions.triggerAction", {
        id,
        targetId: targetInfos.find(({ url }) => url === page.url()).targetId,
      });
      return opened;
    },
  };
}

export async function acceptCertificate(page, url) {
  await page.goto(url).catch(() => {});
  await page.locator("#details-button").click();
  await page.locator("#proceed-link").click();
  await page.waitForURL(url);
}

export const test = base.extend({
  /** Uses self-signed HTTPS and a strict cookie. Refuses passwords and cross-origin requests. */
  instance: async ({ demo, gateway }, use) => {
    await demo.behave({ refusesPasswords: true });
    const { port, seen } = await gateway(demo.origin, {
      certificate: await makeCertificate(EC_KEY),
      intercept: ({ headers: { origin, host } }, outgoing) =>
        origin && origin !== `https://${host}` && outgoing.writeHead(403).end("Foreign origin"),
      amend: amendCookies("Secure; SameSite=Strict"),
    });
    await use({ origin: `https://${TLS_NAME}:${port}`, host: `${TLS_NAME}:${port}`, port, seen });
  },

  extension: async ({ folder, viewport, faults }, use) => {
    const extension = await launchWithExtension(await unpackExtension("chromium", folder), {
      viewport,
    });
    await watchForFaults(extension.context, faults);
    await use(extension);
    await extension.context.close();
  },
});
