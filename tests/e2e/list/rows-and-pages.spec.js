// The list's layout, paging and scroll position.
import { expect, test } from "../support/fixtures.js";

test.use({ demoArgs: ["--clients", "240"] });

for (const [viewport, least] of [
  [{ width: 1366, height: 657 }, 10],
  [{ width: 360, height: 740 }, 3],
]) {
  test(`${least} whole rows are in view at ${viewport.width} x ${viewport.height}`, async ({
    panel,
    page,
    demo,
  }) => {
    await demo.add({ name: "root", role: "ADMINISTRATOR", ttlSeconds: 86_400 });
    await demo.add({ name: "root", role: "PROBE_ADMIN" });
    await page.setViewportSize(viewport);
    await panel.open();
    await expect(panel.rows.first()).toContainText("Name used twice");
    await expect(panel.rows.nth(least - 1)).toBeInViewport({ ratio: 1 });
    await expect(panel.button(/^High privilege/)).toBeInViewport();
  });
}

test("only a long name makes a row taller, and the header stays in view", async ({
  panel,
  demo,
}) => {
  await demo.add({ name: "long-".repeat(100) });
  await demo.add({
    role: "SITE_ADMIN",
    methods: ["a", "b", "c"],
    ttlSeconds: 2_147_483_647,
  });
  await panel.open();
  await expect(panel.rows).toHaveCount(50);
  const others = panel.rows.filter({ hasNotText: "long-long-" });
  const heights = await others.evaluateAll((rows) => rows.map((row) => row.offsetHeight));
  expect(heights).toEqual(Array(49).fill(heights[0]));
  await panel.rows.last().scrollIntoViewIfNeeded();
  await expect(panel.button("Name", panel.table)).toBeInViewport();
});

test("the page size is in the URL, and is 50 in a link that lacks it", async ({ panel, page }) => {
  await panel.open("#/?sort=id");
  await expect(panel.field("Rows per page").getByRole("option")).toHaveText(["15", "50", "100"]);
  await expect(panel.rows).toHaveCount(50);
  const sixteenth = await panel.rows.nth(15).textContent();
  await panel.field("Rows per page").selectOption("100");
  await expect(page).toHaveURL(/size=100$/);
  await page.reload();
  await expect(panel.rows).toHaveCount(100);
  await panel.goto("#/?sort=id&page=2");
  await expect(panel.rows).toHaveCount(50);
  await panel.goto("#/?sort=id&page=2&size=15");
  await expect(panel.rows).toHaveCount(15);
  await expect(panel.rows.first()).toHaveText(sixteenth);
});

test("a new client is shown even if a filter or paging would hide it", async ({ panel }) => {
  await panel.open("#/?role=PARKER&sort=name");
  await panel.link("New client").click();
  await panel.create({ name: "m-in-the-middle" });
  await panel.done();
  await expect(panel.link("m-in-the-middle")).toBeFocused();
  await expect(panel.rows.filter({ hasText: /m-in-the-middle\s*New/ })).toBeInViewport({
    ratio: 1,
  });
});
