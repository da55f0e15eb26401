import { defineConfig } from "@playwright/test";
import { launchOptions } from "./tests/e2e/support/browser.js";

export default defineConfig({
  testDir: "tests/e2e",
  fullyParallel: true,
  forbidOnly: Boolean(process.env.CI),
  workers: 2,
  // A trace costs a quarter of a test's time, so only a test that failed is run again with one. It
  // fails the run even if it passes then.
  retries: 1,
  failOnFlakyTests: true,
  timeout: 150_000,
  expect: { timeout: 25_000 },
  reporter: "list",
  use: {
    // The whole browser draws a toolbar for each test, which takes longer than most tests.
    launchOptions: { ...launchOptions, executablePath: process.env.HEADLESS_CHROMIUM },
    actionTimeout: 30_000,
    // A film of the test would slow it, and the page's snapshots show as much.
    trace: { mode: "on-first-retry", screenshots: false },
    locale: "en-GB",
    timezoneId: "Europe/Zurich",
    viewport: { width: 1366, height: 768 },
    permissions: ["clipboard-read", "clipboard-write"],
  },
});
