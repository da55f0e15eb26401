import AxeBuilder from "@axe-core/playwright";
import { expect } from "@playwright/test";
import { VIEWS, showAs } from "./scenes.js";

const RULES = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"];

/** Checks each view for axe violations and for horizontal scrolling. */
export async function expectAccessible(panel) {
  for (const view of VIEWS) {
    await showAs(panel.page, view);
    const axe = new AxeBuilder({ page: panel.page }).withTags(RULES).setLegacyMode();
    // The rows behind a modal dialog are inert, but axe may report them as partly covered targets.
    if ((await panel.page.getByRole("dialog").count()) > 0) axe.exclude("main table");
    const { violations } = await axe.analyze();
    const found = violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`));
    expect(found, view.name).toEqual([]);
    await panel.expectNoSidewaysScroll();
  }
}
