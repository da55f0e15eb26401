import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { test as base, expect } from "@playwright/test";
import { CHANGED_TEXT, reportChangedText } from "./browser.js";
import { startDemo } from "./demo.js";
import { startGateway } from "./gateway.js";
import { Panel } from "./panel.js";

export { expect };

export const test = base.extend({
  demoArgs: [[], { option: true }],
  /** For tests that break the page on purpose. */
  allowsPageErrors: [false, { option: true }],

  demo: async ({ demoArgs }, use) => {
    const demo = await startDemo(demoArgs);
    await use(demo);
    await demo.stop();
  },

  // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern.
  folder: async ({}, use) => {
    const folder = await mkdtemp(`${tmpdir()}/turbokeys test `);
    await use(folder);
    await rm(folder, { recursive: true });
  },

  /** Calls `startGateway`, and stops each gateway when the test ends. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern.
  gateway: async ({}, use) => {
    const started = [];
    await use(async (...args) => started[started.push(await startGateway(...args)) - 1]);
    started.forEach((gateway) => gateway.stop());
  },

  /**
   * Every test also fails on a crash, a policy violation, a request that leaves loopback, or a
   * change that a translated page would not show.
   */
  page: async ({ page, allowsPageErrors }, use) => {
    const faults = [];
    page.on("pageerror", (error) => allowsPageErrors || faults.push(String(error)));
    page.on("console", (message) => {
      const text = message.text();
      if (/Content.Security.Policy/i.test(text) || text.startsWith(CHANGED_TEXT)) faults.push(text);
    });
    await page.addInitScript(reportChangedText, CHANGED_TEXT);
    page.on("request", (request) => {
      const isLocal = /^(blob:)?http:\/\/(127\.0\.0\.1|localhost|[\w-]+\.test):/.test(
        request.url(),
      );
      if (!isLocal) faults.push(`request to ${request.url()}`);
    });
    await use(page);
    expect(faults).toEqual([]);
  },

  panel: ({ page, demo }, use) => use(new Panel(page, demo.url)),
});
