// The records of unsaved secrets, which outlive their tab.
import { readFile } from "node:fs/promises";
import { CLIENTS, CREATE, DELETE, LIST } from "../support/demo.js";
import { expect, test } from "../support/fixtures.js";
import { Panel } from "../support/panel.js";
import { ROOT } from "../support/processes.js";
import { UNCONFIRMED, showReplacementsSecret, startReplacing } from "../support/replacing.js";

const UNSAVED = "Some secrets may not have been saved";

test.beforeEach(({ page }) => page.on("dialog", (dialog) => dialog.accept()));

async function anotherTab(panel) {
  const other = new Panel(await panel.page.context().newPage(), panel.url);
  await other.goto();
  return other;
}

async function expectGuardedDialog(panel, name = "app") {
  await panel.button(`Delete ${name}`).click();
  await expect(panel.dialog("Delete")).toContainText(new RegExp(`${UNCONFIRMED}.*${name}-v2`));
  await panel.page.keyboard.type(`${name} `);
  await expect(panel.field("Type the client name")).toHaveValue(`${name} `);
  await expect(panel.button("Delete client")).toBeDisabled();
}

test("after a reload and Dismiss, the delete dialog warns, and the user can confirm there", async ({
  panel,
  page,
  demo,
}) => {
  await showReplacementsSecret(panel, demo);
  await page.reload();
  await panel.button("Dismiss").click();
  await panel.link("Clients").click();
  await expectGuardedDialog(panel);
  await panel.field("I have saved the secret").check();
  await panel.button("Delete client").click();
  await expect(panel.names).toHaveText(["app-v2"]);
});

test("a secret that is confirmed in the notice needs no warning", async ({ panel, page, demo }) => {
  await showReplacementsSecret(panel, demo);
  await page.reload();
  await panel.button("I have saved the secret").click();
  await expect(panel.text(UNSAVED)).toBeHidden();
  await panel.link("Clients").click();
  await panel.delete("app");
  await expect(panel.names).toHaveText(["app-v2"]);
});

test("another tab warns until the secret is saved, and never calls it lost", async ({
  panel,
  page,
  demo,
}) => {
  await showReplacementsSecret(panel, demo);
  const other = await anotherTab(panel);
  await expect(other.alert).toContainText(UNSAVED);
  await expect(other.alert).not.toContainText("lost");
  await expectGuardedDialog(other);
  await panel.done();
  await expect(other.button("Delete client")).toBeEnabled();
  await expect(other.alert).toBeHidden();
  expect(await page.evaluate(() => Object.keys(localStorage).join())).not.toContain("request");
});

test("the next visit reports the secret of a closed tab, and guards the old client", async ({
  panel,
  page,
  demo,
}) => {
  await showReplacementsSecret(panel, demo);
  await page.close();
  const next = await anotherTab(panel);
  await expect(next.alert).toContainText(/may not have been saved.*app-v2/);
  await expectGuardedDialog(next);
  expect(await demo.requests(DELETE.method, CLIENTS)).toEqual([]);
});

test("the report of a lost secret ends once a later replacement is saved", async ({
  panel,
  page,
  demo,
}) => {
  await showReplacementsSecret(panel, demo);
  await page.close();
  const next = await anotherTab(panel);
  await next.link("Show in the list").click();
  await next.field("Select this page").check();
  await next.button("Replace selected").click();
  await expect(next.plan).toContainText("app-v3");
  await expect(next.plan).not.toContainText("may be lost");
  await next.button("Apply plan").click();
  await expect(next.alert).toContainText(UNSAVED);
  await next.done();
  await expect(next.alert).toBeHidden();
});

test("a reload during a slow request names the request, and offers Check again", async ({
  panel,
  page,
  demo,
}) => {
  await startReplacing(panel, demo);
  await page.route(
    `**${CLIENTS}`,
    (route) => route.request().method() === "POST" || route.fallback(),
  );
  await panel.button("Create client").click();
  await page.waitForFunction(() => localStorage.length);
  await page.reload();
  await expect(panel.alert).toContainText("“app-v2”");
  await demo.add({ name: "app-v2" });
  await panel.button("Check again").click();
  await expect(panel.alert).toContainText(/may not have been saved.*app-v2/);
});

for (const [part, fault] of Object.entries({
  "the list": LIST,
  "the second module": { path: "turbokeys-work" },
})) {
  test(`an unsaved secret is reported by name when ${part} cannot be loaded`, async ({
    panel,
    page,
    demo,
  }) => {
    await showReplacementsSecret(panel, demo);
    await demo.fault({ ...fault, status: 502 });
    // Routing turns off the browser's cache.
    await page.route("**/*", (route) => route.fallback());
    await page.reload();
    await expect(panel.alert.filter({ hasText: UNSAVED })).toContainText("app-v2");
  });
}

test("with full storage everything works, and the dialog says that no record is kept", async ({
  panel,
  page,
  demo,
}) => {
  await page.addInitScript(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("", "QuotaExceededError");
    };
  });
  await showReplacementsSecret(panel, demo);
  await expect(panel.credentials).toContainText(/reload.*no record/);
  await panel.done();
  await panel.button("Delete the old client").click();
  await panel.confirmDelete("app");
  await expect(panel.names).toHaveText(["app-v2"]);
});

test("Retry and Check again say so if the list cannot be read, and ask for a sign-in", async ({
  panel,
  demo,
}) => {
  await panel.open("#/import");
  await panel.planProbes(2);
  await demo.fault({ ...CREATE, skip: 1, status: 504, times: 1 });
  await panel.button("Apply plan").click();
  await expect(panel.secrets).toContainText("does not seem to have been created");
  await demo.fault({ ...LIST, status: 502, times: 1 });
  await panel.button("Check again").click();
  await expect(panel.secrets).toContainText("The list could not be read");

  await demo.expireSessions();
  await panel.button("Check again").click();
  await panel.signIn();
  await expect(panel.button("Retry")).toBeVisible();
  await demo.fault({ ...LIST, status: 502, times: 1 });
  await panel.button("Retry").click();
  await expect(panel.secrets).toContainText(/1 client created.*The list could not be read/);
  expect(await demo.requests("POST", CLIENTS)).toHaveLength(2);
});

for (const [version, clients, notices] of [
  [
    1,
    { unsaved: "c", "test-client": "turbokeys-check-1" },
    [/c unsaved/, /“turbokeys-check-1”/, /had no response/],
  ],
  [2, { unsaved: "b-v2" }, [/b-v2 unsaved/, /“c-v2”/]],
]) {
  test(`a tab's storage of version ${version} is migrated`, async ({ panel, page, demo }) => {
    await demo.only(
      Object.entries({ "old-a": "a", lost: "a-v2", ...clients }).map(([id, name]) => ({
        id,
        name,
      })),
    );
    const sample = await readFile(`${ROOT}/tests/fixtures/tab-storage-v${version}.json`, "utf8");
    await panel.open();
    await page.evaluate(
      (stored) => void Object.assign(sessionStorage, stored),
      JSON.parse(
        sample
          .replaceAll(/http:[^"]*(?=\/api)/g, demo.origin)
          .replaceAll(/17982168\d+/g, Date.now()),
      ),
    );
    await page.reload();
    await expect(panel.alert).toHaveText(notices);
    expect(await page.evaluate(() => sessionStorage.length)).toBe(0);
    await expectGuardedDialog(await anotherTab(panel), "a");
  });
}
