import AxeBuilder from "@axe-core/playwright";
import { expect } from "@playwright/test";
import { VIEWS, showAs } from "./scenes.js";

const RULES = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"];

/** In every view, axe finds nothing and nothing scrolls sideways. */
export async function expectAccessible(panel) {
  for (const view of VIEWS) {
    await showAs(panel.page, view);
    const { violations } = await new AxeBuilder({ page: panel.page })
      .withTags(RULES)
      .setLegacyMode()
      .analyze();
    const found = violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`));
    expect(found, view.name).toEqual([]);
    await panel.expectNoSidewaysScroll();
  }
}
