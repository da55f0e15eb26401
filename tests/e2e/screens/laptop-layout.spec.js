// The main workflow fits a laptop's window without scrolling.
import { expect, test } from "../support/fixtures.js";
import {
  BUTTONS_FOR_MANY,
  BUTTONS_FOR_ONE,
  LAPTOP,
  expectHandoverInView,
  expectInView,
} from "../support/laptop.js";

test.use({ viewport: LAPTOP, locale: "en-US" });

for (const purpose of ["Kubeturbo or Prometurbo", "Read-only script"]) {
  test(`the form and every format are in view: ${purpose}`, async ({ panel }) => {
    await panel.open("#/new");
    await panel.fillForm({ purpose });
    await expectInView(
      panel.field("Name"),
      panel.field("Token lifetime"),
      panel.button("Create client"),
    );
    await panel.button("Create client").click();
    await expectHandoverInView(panel, BUTTONS_FOR_ONE);
    await expect(panel.credentials).toContainText(
      /will not show this secret.*Download snippet.*Use the credentials.*(terraform init|helm upgrade).*Done/s,
    );
    await panel.done();
    await expect(panel.link("new-client")).toBeFocused();
    await expectInView(panel.button("Sign out"));
  });
}

test("the next step is in view when there are several secrets", async ({ panel }) => {
  await panel.open("#/import");
  await panel.chooseFile("name,purpose,cluster\na,probe,a\nb,probe,b\nc,terraform,\nd,kubecost,");
  await expectInView(panel.button("Apply plan"), panel.planRows.first());
  await panel.button("Apply plan").click();
  await expectInView(
    ...BUTTONS_FOR_MANY.map((name) => panel.button(name)),
    panel.secrets.getByText("bash rollout.sh apply"),
  );
});

test("the longest US date is not cut off", async ({ panel, demo }) => {
  await demo.only([{ createdAt: Date.parse("2026-05-28T10:48:00+02:00") / 1000 }]);
  await panel.open();
  const cell = panel.rows.getByRole("cell", { name: /May 28, 2026, 10:48.AM/ });
  expect(await cell.evaluate((cell) => cell.scrollWidth - cell.clientWidth)).toBe(0);
});

test("two methods and a lifetime of two units are not cut off", async ({ panel, demo }) => {
  await demo.only([{ methods: ["client_secret_basic", "client_secret_post"], ttlSeconds: 700 }]);
  await panel.open();
  for (const name of [/Basic auth header\sRequest body/, /11 minutes\s40 seconds/]) {
    const cell = panel.rows.getByRole("cell", { name });
    expect(await cell.evaluate((cell) => cell.scrollWidth - cell.clientWidth)).toBe(0);
  }
});
