// Tests Chromium's Memory Saver, which never discards a tab that has a debugger attached.
// Playwright always attaches one, so this test uses Puppeteer and attaches only briefly.
import { writeFile } from "node:fs/promises";
import puppeteer from "puppeteer-core";
import { launchOptions } from "../support/browser.js";
import { expect, test } from "../support/fixtures.js";

/** Runs in the page. */
async function createClient() {
  const find = async (selector) => {
    while (!document.querySelector(selector))
      await new Promise((resolve) => setTimeout(resolve, 50));
    return document.querySelector(selector);
  };
  const fill = (field, value) =>
    Object.assign(field, { value }).dispatchEvent(new Event("input", { bubbles: true }));
  fill(await find("[autocomplete=username]"), "administrator");
  fill(await find("[type=password]"), "administrator");
  document.forms[0].requestSubmit();
  fill(await find(".client-form [type=text]"), "discarded");
  document.forms[0].requestSubmit();
  await find("dialog");
}

/** Runs in chrome://discards, and returns the state of the Turbokeys tab. */
async function describeTab(url, discards) {
  const provider = (await import("chrome://discards/discards.js")).getOrCreateDetailsProvider();
  const tab = (await provider.getTabDiscardsInfo()).infos.find(({ tabUrl }) =>
    tabUrl.startsWith(url),
  );
  // An urgent discard happens when memory runs out, and can affect any tab.
  const URGENT = 1;
  if (discards) await provider.discardById(tab.id, URGENT);
  return {
    title: tab.title,
    spared: tab.cannotDiscardReasons.join(),
    discardCount: tab.discardCount,
  };
}

test("Memory Saver skips a tab with an unsaved secret, and a forced discard is reported", async ({
  demo,
  folder,
}) => {
  await writeFile(`${folder}/Local State`, JSON.stringify({ internal_only_uis_enabled: true }));
  const browser = await puppeteer.launch({
    ...launchOptions,
    args: [...launchOptions.args, "--no-sandbox"],
    userDataDir: folder,
    targetFilter: (target) => !target.url().startsWith(demo.origin),
  });
  try {
    const devtools = await browser.target().createCDPSession();
    const panelTab = async () =>
      (await devtools.send("Target.getTargets")).targetInfos.find(({ url }) =>
        url.startsWith(demo.url),
      );
    const inPanel = async (expression) => {
      const session = await devtools.connection().createSession(await panelTab());
      const evaluation = session.send("Runtime.evaluate", { expression, awaitPromise: true });
      return (await evaluation.finally(() => session.detach())).result.value;
    };
    await devtools.send("Target.createTarget", { url: `${demo.url}#/new` });
    await expect.poll(async () => (await panelTab())?.title).toContain("Sign in");
    await inPanel(`(${createClient})()`);

    const discards = await browser.newPage();
    await discards.goto("chrome://discards");
    const tab = (shouldDiscard) => discards.evaluate(describeTab, demo.url, shouldDiscard);
    await expect.poll(tab, { timeout: 40_000 }).toMatchObject({
      title: expect.stringContaining("Unsaved secret"),
      spared: expect.stringMatching(/title/i),
    });

    await tab(true);
    await expect.poll(tab).toMatchObject({ discardCount: 1 });
    await devtools.send("Target.activateTarget", { targetId: (await panelTab()).targetId });
    const { id } = (await demo.clients()).at(-1);
    const alert = () => inPanel('document.querySelector("[role=alert]").textContent').catch(String);
    await expect.poll(alert).toMatch(new RegExp(`may not have been saved.*discarded ${id}`));
  } finally {
    await browser.close();
  }
});
