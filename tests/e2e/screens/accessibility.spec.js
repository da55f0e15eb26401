import { CLIENTS } from "../support/demo.js";
import { expect, test } from "../support/fixtures.js";
import { SCENES, VIEWS, showAs } from "../support/scenes.js";

test("the main workflow works by keyboard, with visible focus", async ({ panel, page }) => {
  const { keyboard } = page;
  const tabTo = async (control) => {
    await expect(control).toBeVisible();
    const isFocused = () => control.evaluate((element) => element === document.activeElement);
    for (let presses = 0; presses < 120 && !(await isFocused()); presses++)
      await keyboard.press("Tab");
    await expect(control).toBeFocused();
    await expect(control).toHaveCSS("outline-style", "solid");
    await expect(control).toBeInViewport();
  };
  const press = (control, key = "Enter") => tabTo(control).then(() => keyboard.press(key));
  const type = (control, text) => tabTo(control).then(() => keyboard.type(text));

  await panel.goto();
  await type(panel.field("Username"), "administrator");
  await type(panel.field("Password"), "administrator\n");
  await press(panel.link("New client"));
  await type(panel.field("Name"), "keys\n");
  await expect(panel.field("Client ID", panel.credentials)).toBeFocused();
  await press(panel.button("Copy client secret"));
  await press(panel.field("I have saved the secret"), "Space");
  await press(panel.button("Done"));
  await press(panel.link("keys"));
  await press(panel.link("Test"));
  await press(panel.field("Client secret"), "ControlOrMeta+v");
  await keyboard.press("Enter");
  await panel.expectToken();
  await press(panel.button("Call the API"));
  await expect(panel.response).toContainText("Status 200");
  await press(panel.link("Clients"));
  await press(panel.button("Delete keys"));
  await type(panel.field("Type the client name"), "keys\n");
  await expect(panel.link("keys")).toBeHidden();
  await press(panel.button("Sign out"));
  await expect(panel.field("Username")).toBeFocused();
});

test("focus returns from a dialog, even if the row was deleted", async ({ panel, page }) => {
  await panel.open();
  await panel.button("Delete weekend-parking").click();
  await expect(panel.field("Type the client name")).toBeFocused();
  await page.keyboard.press("Escape");
  await expect(panel.button("Delete weekend-parking")).toBeFocused();
  await panel.delete("weekend-parking");
  await expect(panel.button("Delete prometurbo-prod")).toBeFocused();
  await panel.delete("legacy-migration");
  await expect(panel.table).toBeFocused();
});

test("a route change moves focus and sets the title", async ({ panel, page }) => {
  await panel.open();
  for (const [link, heading] of [
    ["weekend-parking", "weekend-parking"],
    ["Token tester", "Token tester"],
    ["Clients", "OAuth clients"],
    ["New client", "New client"],
  ]) {
    await panel.link(link).click();
    await expect(panel.heading(heading)).toBeFocused();
    await expect(page).toHaveTitle(`${new URL(page.url()).host} · ${heading} · Turbokeys`);
  }
});

test("copying, counts and results are announced", async ({ panel, page }) => {
  const announced = (text) => page.locator("[aria-live], [role=status]").filter({ hasText: text });
  await panel.open();
  await panel.button("Copy ID of weekend-parking").click();
  await expect(announced("Copied")).toBeVisible();
  await panel.field("Search clients").fill("kube");
  await expect(announced("3 of 12 clients")).toBeVisible();
  await panel.delete("kubeturbo-staging");
  await expect(announced("was deleted")).toBeVisible();
  await panel.field("Select this page").check();
  await expect(announced("2 selected")).toBeVisible();
  await panel.confirmBulkDelete(2);
  await expect(announced("2 clients deleted")).toBeVisible();
});

test("reduced motion stops every animation", async ({ panel, page, demo }) => {
  await SCENES.loading(panel, demo);
  const animations = () => page.evaluate(() => document.getAnimations().length);
  await expect.poll(animations).toBe(1);
  await page.emulateMedia({ reducedMotion: "reduce" });
  await expect.poll(animations).toBe(0);
});

test("forced colours keep the chart and the chosen filter visible", async ({ panel, page }) => {
  await page.emulateMedia({ forcedColors: "active" });
  await panel.open("#/?role=PROBE_ADMIN");
  await panel.button("Clients by role").click();
  await expect(panel.button("PROBE_ADMIN 4")).toHaveCSS("text-decoration-line", "underline");
  await expect(page.locator(".bar > span").first()).toHaveCSS("background-color", "rgb(0, 0, 0)");
});

for (const view of VIEWS.slice(0, 2)) {
  test(`nothing shifts while the page loads: ${view.name}`, async ({ panel, page, demo }) => {
    await showAs(page, view);
    await demo.fault({ path: CLIENTS, hold: true });
    await demo.fault({ path: "/admin/versions", hold: true });
    await panel.open();
    await expect(panel.text("Loading clients")).toBeVisible();
    await demo.release();
    await expect(panel.rows).toHaveCount(12);
    await expect(panel.text("8.14.3")).toBeAttached();
    const shift = await page.evaluate(async () => {
      await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      const observer = new PerformanceObserver(() => {});
      observer.observe({ type: "layout-shift", buffered: true });
      return observer.takeRecords().reduce((sum, entry) => sum + entry.value, 0);
    });
    expect(shift).toBeLessThan(0.001);
  });
}
