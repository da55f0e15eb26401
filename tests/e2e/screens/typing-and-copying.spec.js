// Typing, copying by hand, and the browser's translator.
import { translatePage } from "../support/browser.js";
import { expect, test } from "../support/fixtures.js";
import { AWKWARD_SECRET } from "../support/panel.js";

test("invisible characters are trimmed from pasted values, except passwords", async ({
  panel,
  demo,
}) => {
  const { id, secret } = await demo.add({});
  await demo.behave({ password: "\u200b６ " });
  await panel.goto("#/token");
  await panel.signIn("\u200badministrator\u2060", "\u200b６ ");
  await panel.requestToken({ id: `\ufeff${id} `, secret: `\u200b${secret}\u200e` });
  await panel.expectToken();
});

test("Ctrl+C in the masked secret copies the secret", async ({ panel, page }) => {
  await panel.open("#/new");
  const { id, secret } = await panel.create();
  await panel.button("Copy client ID").click();
  await expect.poll(panel.clipboard).toBe(id);
  await panel.field("Client secret").press("ControlOrMeta+a");
  await page.keyboard.press("ControlOrMeta+c");
  await expect.poll(panel.clipboard).toBe(secret);
});

test("a masked snippet that is selected by hand copies the real secret, or shows an error", async ({
  panel,
  page,
  demo,
}) => {
  await demo.behave({ nextCredentials: ["id", AWKWARD_SECRET] });
  await panel.open("#/new");
  await panel.create();
  const file = await panel.snippet("JSON");
  await panel.field("Snippet").selectText();
  await page.keyboard.press("ControlOrMeta+c");
  expect((await panel.clipboard()).trim()).toBe(file.trim());
  await panel
    .field("Snippet")
    .evaluate(({ firstChild: text }) =>
      getSelection().setBaseAndExtent(text, 0, text, text.data.indexOf("•") + 3),
    );
  await page.keyboard.press("ControlOrMeta+c");
  await expect(panel.alert).toContainText("Nothing was copied");
  expect(await panel.clipboard()).not.toContain("•");
});

test("Escape while an input method composes leaves the dialog open", async ({
  panel,
  page,
  context,
}) => {
  await panel.open();
  await panel.button("Delete weekend-parking").click();
  await expect(panel.field("Type the client name")).toBeFocused();
  const browser = await context.newCDPSession(page);
  await browser.send("Input.imeSetComposition", {
    text: "にほ",
    selectionStart: 2,
    selectionEnd: 2,
  });
  await page.keyboard.press("Escape");
  await browser.send("Input.insertText", { text: "weekend-parking" });
  await expect(panel.button("Delete client")).toBeEnabled();
  await page.keyboard.press("Escape");
  await expect(page.getByRole("dialog")).toBeHidden();
});

test("a translated page shows each client's own row, and its text still updates", async ({
  panel,
  page,
}) => {
  await panel.open();
  const own = await panel.rows.filter({ hasText: "legacy-migration" }).textContent();
  await page.evaluate(translatePage);
  await expect(panel.rows.first().locator("font").first()).toBeVisible();
  await panel.field("Search clients").fill("legacy");
  await expect(panel.rows).toHaveText([own]);
  await expect(panel.text("1 of 12 clients")).toBeVisible();
  await panel.button("Clear filters").click();
  await panel.doJourneyWithSession("Request body");
});

test.describe("in Los Angeles", () => {
  test.use({ timezoneId: "America/Los_Angeles" });
  test("an evening's export has the local date", async ({ panel, page }) => {
    await page.clock.install({ time: new Date("2027-01-16T05:29:00Z") });
    await panel.open();
    expect((await panel.download("Export CSV")).name).toBe("oauth-clients-2027-01-15.csv");
  });
});
