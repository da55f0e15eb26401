import { expect } from "@playwright/test";
import { makeCertificate } from "./certificates.js";

/** The size of the viewport on a 1366 x 768 screen. */
export const LAPTOP = { width: 1366, height: 657 };

/** The buttons that each credentials dialog must show, in addition to "Done". */
export const BUTTONS_FOR_ONE = [
  "Copy client secret",
  "Test credentials",
  "Copy snippet",
  "Download snippet",
];
export const BUTTONS_FOR_MANY = ["Test all", "Download all"];

/** Checks that each control is fully visible without scrolling, and that nothing covers it. */
export async function expectInView(...controls) {
  for (const control of controls) {
    await expect(control).toBeInViewport({ ratio: 1 });
    const isPlain = await control.evaluate((element) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      for (let box = element.parentElement; box; box = box.parentElement)
        if (box.scrollTop > 0) return false;
      return element.contains(document.elementFromPoint(x + width / 2, y + height / 2));
    });
    expect(isPlain, `${control}`).toBe(true);
  }
}

/** Selects each format in the open dialog, and checks that `buttons` stay in view. */
export async function expectHandoverInView(panel, buttons) {
  const { pem } = await makeCertificate();
  await expect(panel.field("Format")).toBeVisible();
  const formats = await panel
    .field("Format")
    .getByRole("option")
    .evaluateAll((all) => all.map(({ value }) => value));
  expect(formats.length).toBeGreaterThanOrEqual(10);
  for (const format of formats) {
    await panel.field("Format").selectOption(format);
    if (format === "Sealed Secret") {
      await expectInView(panel.field("Sealing certificate"));
      await panel.field("Sealing certificate").fill(pem);
    }
    await expectInView(
      ...[...buttons, "Done"].map((name) => panel.button(name)),
      panel.field("Format"),
    );
  }
}
