import { expect } from "@playwright/test";
import axe from "axe-core";
import { VIEWS, showAs } from "./scenes.js";

/** Dark mode changes only colours. */
const RULES = {
  light: {
    type: "tag",
    values: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"],
  },
  dark: { type: "rule", values: ["color-contrast", "link-in-text-block"] },
};

/** Runs in the page. */
async function findViolations(runOnly) {
  // The rows behind a modal dialog are inert, but axe may report them as partly covered targets.
  const exclude = document.querySelector("dialog[open]") ? ["main table"] : [];
  // So may a row that happens to be half under the sticky bar, and that scrolling uncovers.
  const bar = document.querySelector(".selection-bar");
  bar?.style.setProperty("position", "static");
  const options = { runOnly, resultTypes: ["violations"] };
  const { violations } = await window.axe.run({ exclude }, options);
  bar?.style.removeProperty("position");
  return violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`));
}

/** Checks each view for axe violations, for horizontal scrolling, and with `alsoCheck`. */
export async function expectAccessible(panel, alsoCheck) {
  const { page } = panel;
  await page.evaluate(axe.source);
  for (const view of VIEWS) {
    await showAs(page, view);
    expect(await page.evaluate(findViolations, RULES[view.colorScheme]), view.name).toEqual([]);
    await panel.expectNoSidewaysScroll();
    await alsoCheck?.(view);
  }
}
