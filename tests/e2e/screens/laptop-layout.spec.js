// The main workflow fits a laptop's window without scrolling.
import { makeCertificate } from "../support/certificates.js";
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

test("every format is in view when there are several secrets", async ({ panel }) => {
  await panel.open("#/import");
  await panel.chooseFile("name,purpose\na,probe\nb,probe\nc,terraform\nd,kubecost");
  await panel.button("Apply plan").click();
  await expectHandoverInView(panel, BUTTONS_FOR_MANY);
});

test("the download's warnings and errors are in view", async ({ panel }) => {
  await panel.open("#/import");
  await panel.chooseFile("name,purpose,format\na,probe,sealed\nb,probe,sealed\nc,terraform,");
  await panel.button("Apply plan").click();
  await expectInView(
    panel.field("Sealing certificate"),
    panel.text("overwrite each other in the same cluster: a, b"),
    panel.text("keep it out of Git: c."),
    panel.text("only that certificate's cluster can decrypt them: a, b"),
  );
  await expect(panel.text("safe to commit")).toBeHidden();
  await panel.button("Download all").click();
  await expect(panel.alert).toContainText("Nothing was downloaded. Enter the sealing certificate");
  await expect(panel.alert).toBeInViewport({ ratio: 1 });
  await expect(panel.field("Sealing certificate")).toBeFocused();
  await panel.field("Sealing certificate").fill((await makeCertificate()).pem);
  await expect(panel.alert).toBeHidden();
  await expectInView(panel.text("2 files are sealed"));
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
