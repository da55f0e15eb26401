import { defineConfig } from "@playwright/test";
import { launchOptions } from "./tests/e2e/support/browser.js";

export default defineConfig({
  testDir: "tests/e2e",
  fullyParallel: true,
  forbidOnly: Boolean(process.env.CI),
  workers: 2,
  timeout: 150_000,
  expect: { timeout: 25_000 },
  reporter: "list",
  use: {
    launchOptions,
    actionTimeout: 30_000,
    // Recording a film of every test would slow the run, and the page's snapshots show as much.
    trace: { mode: "retain-on-failure", screenshots: false },
    locale: "en-GB",
    timezoneId: "Europe/Zurich",
    viewport: { width: 1366, height: 768 },
    permissions: ["clipboard-read", "clipboard-write"],
  },
});
