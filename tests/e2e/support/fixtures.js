import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { test as base, expect } from "@playwright/test";
import { startDemo } from "./demo.js";
import { watchForFaults } from "./faults.js";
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

  /** The test fails if this list is not empty at its end. See `watchForFaults`. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern.
  faults: async ({}, use) => {
    const faults = [];
    await use(faults);
    expect(faults).toEqual([]);
  },

  context: async ({ context, faults, allowsPageErrors }, use) => {
    await watchForFaults(context, faults, { allowsPageErrors });
    await use(context);
  },

  panel: ({ page, demo }, use) => use(new Panel(page, demo.url)),
});
