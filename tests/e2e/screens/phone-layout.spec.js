import { expect, test } from "../support/fixtures.js";
import { speaking } from "../support/languages.js";
import { Panel } from "../support/panel.js";

test.use({ viewport: { width: 390, height: 844 }, locale: "ja" });

/** How many pixels of the text are outside the element's own box. */
const overflow = (locator) => locator.evaluate((box) => box.scrollWidth - box.clientWidth);

test("in Japanese, the number of matches and the host fit beside their neighbours", async ({
  page,
  demo,
}) => {
  const panel = new Panel(page, demo.url, speaking("ja"));
  await panel.open("#/?q=kubeturbo");
  await expect(panel.rows).toHaveCount(3);
  expect(await overflow(page.locator(".total"))).toBe(0);
  expect(await overflow(page.locator(".instance"))).toBe(0);
});

test("a message does not cover the selection's buttons", async ({ page, demo }) => {
  const panel = new Panel(page, demo.url, speaking("ja"));
  await panel.open();
  await panel.field("Select weekend-parking").check();
  await panel.delete("kubeturbo-staging");
  await expect(panel.text("was deleted")).toBeVisible();
  const message = await page.locator(".toast").boundingBox();
  const bar = await page.locator(".selection-bar").boundingBox();
  expect(message.y + message.height).toBeLessThan(bar.y);
});
