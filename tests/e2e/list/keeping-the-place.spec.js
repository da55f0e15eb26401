import { expect, test } from "../support/fixtures.js";

test.use({ demoArgs: ["--clients", "120"] });

test("every way back to the list keeps its scroll position, selection, search and order", async ({
  panel,
  page,
}) => {
  await panel.open("#/?q=e&sort=name");
  const row = panel.rows.nth(30);
  await row.getByRole("checkbox").check();
  const top = async () => Math.round((await row.boundingBox()).y);
  const [position, text] = [await top(), await row.textContent()];
  for (const goBack of [
    () => page.goBack(),
    () => panel.link("All clients").click(),
    () => panel.link("Clients").click(),
  ]) {
    await row.getByRole("link").click();
    await expect(panel.field("Format")).toBeVisible();
    await goBack();
    await expect(row.getByRole("link")).toBeFocused();
    await expect.poll(top).toBe(position);
    await expect(row).toHaveText(text);
    await expect(row.getByRole("checkbox")).toBeChecked();
  }
});

test("the next page starts with its first row in view, in the list and in a plan", async ({
  panel,
}) => {
  await panel.open();
  await panel.button("Next page").click();
  await expect(panel.rows.first()).toBeInViewport();
  await panel.goto("#/import");
  await panel.planProbes(100);
  await panel.button("Next page").click();
  await expect(panel.planRows.first()).toBeInViewport();
});

test("a finding's count agrees with the list that it leads to, during a search", async ({
  panel,
}) => {
  await panel.open("#/?q=legacy-migration-1");
  await panel.button("High privilege 1").click();
  await expect(panel.rows).toHaveCount(1);
});

test("the chart of roles stays open", async ({ panel, page }) => {
  await panel.open();
  await panel.button("Clients by role").click();
  await panel.link("weekend-parking").click();
  await expect(panel.heading("weekend-parking")).toBeVisible();
  await page.goBack();
  await expect(page.getByRole("list", { name: "Clients by role" })).toBeVisible();
});
