// Every screen and state, in a pseudo-language whose messages are marked and a third longer.
import { expectAccessible } from "../support/axe.js";
import { expect, test } from "../support/fixtures.js";
import {
  findBareWords,
  findClippedTexts,
  pseudoCatalogue,
  sayInPseudo,
} from "../support/languages.js";
import { Panel } from "../support/panel.js";
import { SCENES } from "../support/scenes.js";

const NAMES =
  /^(Turbokeys|English|client_secret_\w+|Windows-\d+|Shift_JIS|Big5|Macintosh|legacy-migration|(very-)?long-name-.*|kubeturbo-prod-east|Production|gone|Monthly|costs)$/;
const CATALOGUE = pseudoCatalogue();

test.use({ locale: "ja-JP" });

async function panelWith(catalogue, page, demo) {
  await demo.fault({ path: "messages-ja.json", status: 200, body: catalogue });
  return new Panel(page, demo.url, sayInPseudo);
}

for (const [name, show] of Object.entries(SCENES)) {
  test(`accessible, translated and not clipped: ${name}`, async ({ page, demo }) => {
    const panel = await panelWith(CATALOGUE, page, demo);
    await show(panel, demo);
    expect((await page.evaluate(findBareWords)).filter((word) => !NAMES.test(word))).toEqual([]);
    await expectAccessible(panel, async (view) =>
      expect(await page.evaluate(findClippedTexts), view.name).toEqual([]),
    );
  });
}

test("a message missing from the catalogue is shown in English, and is detected", async ({
  page,
  demo,
}) => {
  await SCENES.list(await panelWith(CATALOGUE.replace('"Export CSV":', '"":'), page, demo));
  expect(await page.evaluate(findBareWords)).toContain("Export");
});
