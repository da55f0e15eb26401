import { test as base, expect } from "@playwright/test";
import { startDemo } from "./demo.js";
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

  /** Every test also fails on a crash, a policy violation or a request that leaves loopback. */
  page: async ({ page, allowsPageErrors }, use) => {
    const faults = [];
    page.on("pageerror", (error) => allowsPageErrors || faults.push(String(error)));
    page.on("console", (message) => {
      if (/Content.Security.Policy/i.test(message.text())) faults.push(message.text());
    });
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
