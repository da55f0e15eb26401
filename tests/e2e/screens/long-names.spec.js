// Names that differ only at their end can be told apart, wherever the user picks a client.
import { CREATE } from "../support/demo.js";
import { expect, test } from "../support/fixtures.js";
import { speaking } from "../support/languages.js";
import { LAPTOP, expectInView } from "../support/laptop.js";
import { Panel } from "../support/panel.js";
import { SCENES } from "../support/scenes.js";

const PREFIX = "kubeturbo-production-payments-and-settlement-cluster-in-the-region-";
const NAMES = [
  "kubeturbo-production-east",
  "kubeturbo-production-west",
  `${PREFIX}east`,
  `${PREFIX}west`,
];
const WIDTHS = [
  360, 480, 600, 768, 900, 992, 993, 1024, 1100, 1248, 1249, 1280, 1366, 1504, 1505, 1920,
];

/** Runs in the page. Returns true if no ancestor clips the element's text. */
function isWhollyDrawn(element) {
  const range = document.createRange();
  range.selectNodeContents(element);
  const { right } = range.getBoundingClientRect();
  for (let box = element; box; box = box.parentElement) {
    const isCell = box.matches("td, th, li");
    const clips = isCell || getComputedStyle(box).overflowX !== "visible";
    if (clips && right > box.getBoundingClientRect().right + 1) return false;
  }
  return true;
}

/** Runs in the page. Returns true if the field is as wide as its current value needs. */
function fitsItsValue(field) {
  const { width } = field.getBoundingClientRect();
  Object.assign(field.style, { fieldSizing: "content", width: "max-content" });
  const needed = field.getBoundingClientRect().width;
  Object.assign(field.style, { fieldSizing: "", width: "" });
  return needed <= width + 1;
}

async function expectReadableAtEveryWidth(panel, scope, names, widths = WIDTHS) {
  for (const width of widths) {
    await panel.page.setViewportSize({ width, height: 800 });
    for (const name of names) {
      const isDrawn = await scope.getByText(name, { exact: true }).first().evaluate(isWhollyDrawn);
      expect(isDrawn, `${name} at ${width} px`).toBe(true);
    }
    await panel.expectNoSidewaysScroll();
  }
}

for (const code of ["en", "ja", "zh-CN"]) {
  test.describe(code, () => {
    test.use({ locale: code });
    const panelIn = (page, demo) =>
      new Panel(page, demo.url, code === "en" ? undefined : speaking(code));

    test("whole names show in the list, the delete dialog, the plan and the results", async ({
      page,
      demo,
    }) => {
      const panel = panelIn(page, demo);
      await demo.only(NAMES.map((name) => ({ name })));
      await panel.open();
      await expectReadableAtEveryWidth(panel, panel.table, NAMES);
      await panel.field("Select this page").check();
      await panel.button("Delete selected").click();
      await expectReadableAtEveryWidth(panel, page.getByRole("dialog"), NAMES);
      await panel.button("Cancel").click();
      await panel.button("Replace selected").click();
      await expectReadableAtEveryWidth(panel, panel.plan, NAMES);
      await panel.button("Apply plan").click();
      await expect(panel.button("Download all")).toBeVisible();
      await expectReadableAtEveryWidth(
        panel,
        page.getByRole("dialog"),
        NAMES.map((name) => `${name}-v2`),
      );
    });

    test("ten rows fit a laptop, and the export buttons take one line on a phone", async ({
      page,
      demo,
    }) => {
      const panel = panelIn(page, demo);
      await page.setViewportSize(LAPTOP);
      await panel.open();
      await expect(panel.rows.nth(9)).toBeInViewport({ ratio: 0.99 });
      await page.setViewportSize({ width: 360, height: 740 });
      const [csv, json] = [
        await panel.button("Export CSV").boundingBox(),
        await panel.button("Export JSON").boundingBox(),
      ];
      expect([csv.y, csv.height < 40]).toEqual([json.y, true]);
      await panel.expectNoSidewaysScroll();
    });
  });
}

test("the format's fields show their whole values at every width", async ({ panel, page }) => {
  await panel.open("#/new");
  await panel.create({ name: "probe", purpose: "Kubeturbo or Prometurbo" });
  for (const width of WIDTHS) {
    await page.setViewportSize({ width, height: 800 });
    for (const label of ["Format", "Namespace", "Secret name"]) {
      expect(await panel.field(label).evaluate(fitsItsValue), `${label} at ${width} px`).toBe(true);
    }
  }
});

test("a failed row is reported once, and leaves the other results in view", async ({
  panel,
  page,
  demo,
}) => {
  await page.setViewportSize(LAPTOP);
  await panel.open("#/import");
  await panel.planProbes(30);
  await demo.fault({ ...CREATE, status: 504, afterEffect: true, times: 1 });
  await panel.button("Apply plan").click();
  const results = panel.secrets.getByRole("table");
  await expect(panel.button("Delete this client", results)).toBeVisible();
  await expect(panel.secrets.getByRole("alert")).toHaveCount(1);
  await expect(panel.secrets.getByText("secret is lost")).toHaveCount(1);
  await expectInView(
    results.locator("tbody tr").nth(3),
    panel.button("Download all"),
    panel.button("Done"),
  );
  expect((await results.boundingBox()).width).toBeGreaterThan(LAPTOP.width / 2);
});

test("a role is whole on a phone, which has no tooltips", async ({ panel, demo }) => {
  const roles = ["PROBE_ADMIN", "OPERATIONAL_OBSERVER"];
  await demo.only(roles.map((role, index) => ({ name: `client-${index}`, role })));
  await panel.open();
  await expectReadableAtEveryWidth(panel, panel.table, roles, [360, 390]);
  await panel.field("Select this page").check();
  await panel.button("Replace selected").click();
  await expectReadableAtEveryWidth(panel, panel.plan, roles);
});

test("a checkbox beside the format keeps its label on one line", async ({ panel, page }) => {
  await panel.open("#/new");
  await panel.create({ name: "script", purpose: "Read-only script" });
  for (const width of WIDTHS) {
    await page.setViewportSize({ width, height: 800 });
    const label = await panel.text("Skip certificate checks").boundingBox();
    expect(label.height, `at ${width} px`).toBeLessThan(30);
  }
});

test("a probe's state stays in its cell with large text", async ({ panel, page, demo }) => {
  await SCENES["probes-report"](panel, demo);
  // A browser's minimum font size enlarges small text, but not the layout's units.
  await page.evaluate(() => document.documentElement.style.setProperty("--small", "20px"));
  await expectReadableAtEveryWidth(
    panel,
    page.getByRole("table", { name: "Probes", exact: true }),
    ["Unknown client"],
  );
});
