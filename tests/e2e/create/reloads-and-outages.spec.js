// What happens to unsaved secrets and running work after a reload or a network outage.
import { makeCertificate } from "../support/certificates.js";
import { CLIENTS, CREATE, DELETE, LIST } from "../support/demo.js";
import { expect, test } from "../support/fixtures.js";

const LOST = "Some secrets may not have been saved";
const stored = (page) => page.evaluate(() => JSON.stringify([sessionStorage, localStorage]));

async function plan(panel, demo, count) {
  await demo.only([]);
  await panel.open("#/import");
  await panel.planProbes(count);
}

async function applyWithTwoOfSixRefused(panel, demo) {
  await plan(panel, demo, 6);
  await demo.fault({ ...CREATE, skip: 2, times: 2, status: 400 });
  await panel.button("Apply plan").click();
  await expect(panel.secrets).toContainText("4 clients created.");
}

/** Adds a gateway that can simulate an outage, by dropping both open and new connections. */
async function unreliableNetwork(panel, demo, gateway) {
  const sockets = new Set();
  let isDown = false;
  let lostPings = 0;
  const intercept = ({ socket, url }) => {
    if (!isDown) return void sockets.add(socket);
    lostPings += url.endsWith("/admin/versions");
    return socket.destroy();
  };
  panel.url = (await gateway(demo.origin, { intercept })).panelUrl;
  return {
    /** The outage lasts until Turbokeys reports it and more than six of its pings have failed. */
    async outage() {
      isDown = true;
      lostPings = 0;
      sockets.forEach((socket) => socket.destroy());
      await expect(panel.text(/cannot be reached.*continue automatically/)).toBeVisible();
      await expect.poll(() => lostPings).toBeGreaterThan(6);
      isDown = false;
    },
  };
}

test("a reload names the client whose secret was unsaved, and keeps only its ID", async ({
  panel,
  page,
}) => {
  page.on("dialog", (dialog) => dialog.accept());
  await panel.open("#/new");
  const { id, secret } = await panel.create({ name: "forgotten" });
  await expect(page).toHaveTitle(/Unsaved secret/);
  expect(await stored(page)).toContain(id);
  expect(await stored(page)).not.toContain(secret);
  await page.reload();
  await expect(panel.alert.filter({ hasText: LOST })).toContainText(`forgotten ${id}`);
  await panel.link("Show in the list").click();
  await panel.delete("forgotten");
  await expect(panel.text(LOST)).toBeHidden();
});

test("after Done, a reload shows no warning", async ({ panel, page }) => {
  await panel.open("#/new");
  await panel.create();
  await panel.done();
  await expect(page).not.toHaveTitle(/Unsaved/);
  await expect.poll(() => stored(page)).not.toContain("request");
  await page.reload();
  await expect(panel.table).toBeVisible();
  await expect(panel.text(LOST)).toBeHidden();
});

test("Create client waits while the browser is offline, then sends one request", async ({
  panel,
  demo,
  context,
}) => {
  await panel.open("#/new");
  await panel.fillForm({ name: "patient" });
  await context.setOffline(true);
  await panel.button("Create client").click();
  await expect(panel.text(/offline.*continue automatically/)).toBeVisible();
  expect(await demo.requests("POST", CLIENTS)).toHaveLength(0);
  await context.setOffline(false);
  await expect(panel.credentials).toBeVisible();
  expect(await demo.requests("POST", CLIENTS)).toHaveLength(1);
});

test("Retry sends only the refused rows, and the new secrets must be confirmed as saved", async ({
  panel,
  demo,
}) => {
  await applyWithTwoOfSixRefused(panel, demo);
  await panel.field("I have saved the secrets").check();
  await panel.button("Retry").click();
  await expect(panel.secrets).toContainText("6 clients created.");
  await expect(panel.button("Done")).toBeDisabled();
  expect(await demo.names()).toHaveLength(6);
  expect(await demo.requests("POST", CLIENTS)).toHaveLength(8);
});

test("secrets that arrive after Download all are reported as missing from that ZIP", async ({
  panel,
  demo,
}) => {
  await applyWithTwoOfSixRefused(panel, demo);
  await panel.downloadAll();
  await panel.button("Retry").click();
  await expect(panel.secrets).toContainText("6 clients created.");
  const warning = panel.alert.filter({ hasText: "Your last download is out of date" });
  await expect(warning).toBeInViewport();
  await panel.downloadAll();
  await expect(warning).toBeHidden();
});

test("after a reload during a run, the plan says which Unchanged rows have no secret", async ({
  panel,
  page,
  demo,
}) => {
  page.on("dialog", (dialog) => dialog.accept());
  await plan(panel, demo, 3);
  await demo.fault({ ...CREATE, skip: 2, hold: true });
  await panel.button("Apply plan").click();
  await expect(panel.text("2 of 3 done")).toBeVisible();
  await demo.fault({ ...LIST, status: 500 });
  await page.reload();
  await expect(panel.alert).toContainText([
    /secrets of 2 clients.*probe-/,
    /“probe-\d” may or may not/,
  ]);
  // A read that is still in flight would succeed once the server is healed, and remove the button.
  await expect(panel.button("Try again")).toBeEnabled();
  await demo.heal();
  await panel.button("Try again").click();
  await expect(panel.alert).toHaveText([/secrets of 3 clients/]);
  await panel.chooseProbes(3);
  await expect(panel.planRows.filter({ hasText: "secret may be lost" })).toHaveCount(3);
});

test("the secrets can be downloaded while the list request hangs", async ({ panel, demo }) => {
  await plan(panel, demo, 3);
  await demo.arrival(LIST, 2);
  await demo.fault({ ...LIST, skip: 1, hold: true });
  await panel.button("Apply plan").click();
  await demo.arrival(LIST, 4);
  const { text } = await panel.download("Download all");
  for (const { secret } of await demo.clients()) expect(text).toContain(btoa(secret));
});

test("a deeply nested list response after a run loses no secret", async ({ panel, demo }) => {
  await plan(panel, demo, 2);
  await demo.arrival(LIST, 2);
  const nested = `${'{"a":'.repeat(100)}1${"}".repeat(100)}`;
  const body = `[{"clientId": "odd", "clientName": "odd", "x": [${Array(2500).fill(nested)}]}]`;
  await demo.fault({ ...LIST, skip: 1, status: 200, body });
  await panel.button("Apply plan").click();
  await expect(panel.text("Not in file").first()).toBeAttached();
  await expect(panel.secrets).toContainText("2 clients created.");
  await panel.done();
  await panel.link("Clients").click();
  expect(JSON.parse((await panel.download("Export JSON")).text)[0].x).toHaveLength(2500);
});

test("an outage during 100 requests loses only the secrets of the four pending ones", async ({
  panel,
  demo,
  gateway,
}) => {
  const network = await unreliableNetwork(panel, demo, gateway);
  await plan(panel, demo, 100);
  await demo.fault({ ...CREATE, skip: 8, times: 4, hold: true });
  await panel.button("Apply plan").click();
  await demo.arrival(CREATE, 12);
  await network.outage();
  await expect(panel.secrets).toContainText("96 clients created.", { timeout: 60_000 });
  await expect(
    panel.secrets.getByRole("row").filter({ hasText: "its secret is lost" }),
  ).toHaveCount(4);
  expect(new Set(await demo.names()).size).toBe(100);
  expect(await demo.requests("POST", CLIENTS)).toHaveLength(100);
});

test("Test all and a bulk delete wait through an outage too", async ({ panel, demo, gateway }) => {
  const network = await unreliableNetwork(panel, demo, gateway);
  const interrupt = async (request, start) => {
    await demo.fault({ ...request, skip: 2, times: 4, hold: true });
    await start();
    await demo.arrival(request, 6);
    await network.outage();
  };
  await plan(panel, demo, 20);
  await panel.button("Apply plan").click();
  await interrupt({ method: "POST", path: "/oauth2/token" }, () =>
    panel.button("Test all").click(),
  );
  await expect(panel.text(/^20 of 20 got a token/)).toBeVisible();
  await panel.done();
  await panel.link("Clients").click();
  await panel.field("Select this page").check();
  await interrupt(DELETE, () => panel.confirmBulkDelete(20));
  await expect(panel.button("Close")).toBeVisible();
  await expect(panel.alert).toBeHidden();
  expect(await demo.names()).toEqual([]);
});

test("a later list resolves unknown outcomes, and many outcomes share one notice", async ({
  panel,
  demo,
}) => {
  await plan(panel, demo, 7);
  await demo.arrival(LIST, 2);
  await demo.fault({ ...CREATE, status: 504, afterEffect: true });
  await demo.fault({ ...LIST, skip: 1, status: 500 });
  await panel.button("Apply plan").click();
  await demo.arrival(LIST, 4);
  await panel.button("Close").click();
  await expect(panel.text("may or may not have been created")).toHaveCount(7);
  await demo.heal();
  await panel.comeBack();
  await expect(panel.planRows).toHaveText(Array(7).fill(/^Unchanged.*secret may be lost/));
  await expect(panel.button("Delete this client")).toHaveCount(4);
  await panel.button("Delete these 3 clients").click();
  await expect(panel.dialog("Delete 3 clients")).toBeVisible();
});

test("replacements for same-named clients show the ID they replace", async ({ panel, demo }) => {
  const old = await demo.only([{ name: "probe" }, { name: "probe" }]);
  await panel.open();
  await panel.field("Select this page").check();
  await panel.button("Replace selected").click();
  await demo.fault({ ...CREATE, skip: 1, times: 1, status: 400 });
  await panel.button("Apply plan").click();
  for (const { id } of old) {
    const row = panel.secrets.getByRole("row").filter({ hasText: `Replaces ${id}` });
    await expect(row).toContainText(`probe-v2-of-${id.slice(0, 8)}`);
  }
  await panel.done();
  await expect(panel.planRows.filter({ hasText: "already has the replacement" })).toHaveCount(1);
  await expect(panel.text("This plan creates 1 client")).toBeVisible();
});

test("an old client is kept if its replacement's secret is lost, even after a reload", async ({
  panel,
  page,
  demo,
}) => {
  await demo.only([{ name: "a" }]);
  await panel.open("#/import");
  await demo.fault({ ...CREATE, status: 504, afterEffect: true });
  await panel.chooseFile("name,role\na,ADVISOR");
  await panel.button("Apply plan").click();
  await panel.button("Close").click();
  const refusal = panel.text(/“a-v2”.*the old client may be the only one that works/);
  await panel.link("Clients").click();
  await panel.button("Delete a").click();
  await expect(refusal).toBeVisible();
  await page.reload();
  await panel.button("Delete a").click();
  await expect(refusal).toBeVisible();
  expect(await demo.requests("DELETE", CLIENTS)).toEqual([]);
});

test("Done waits for the run, and for a download that is still being sealed", async ({
  panel,
  page,
  demo,
}) => {
  await plan(panel, demo, 2);
  await panel.field("Format").selectOption("Sealed Secret");
  const { pem } = await makeCertificate();
  await panel.chooseCertificates({ "c0.pem": pem, "c1.pem": pem });
  await expect(panel.text("This plan creates 2 clients")).toBeVisible();
  await demo.fault({ ...CREATE, skip: 1, hold: true });
  await panel.button("Apply plan").click();
  await panel.button("Show the secrets so far").click();
  await expect(panel.text("Sent. Waiting for a response.")).toBeVisible();
  await demo.release();
  await expect(panel.secrets).toContainText("2 clients created.");
  await panel.field("I have saved the secrets").check();
  await expect(panel.button("Done")).toBeEnabled();
  await page.evaluate(() => void (crypto.subtle.encrypt = () => new Promise(() => {})));
  await panel.button("Download all").click();
  await expect(page.getByRole("progressbar", { name: "Writing the files" })).toBeVisible();
  await expect(panel.button("Done")).toBeDisabled();
});

test("the secrets so far are listed first, and keep the focus while others arrive", async ({
  panel,
  demo,
}) => {
  await plan(panel, demo, 8);
  await demo.fault({ ...CREATE, skip: 4, hold: true });
  await panel.button("Apply plan").click();
  await demo.arrival(CREATE, 8);
  await panel.button("Show the secrets so far").click();
  const [first] = await demo.names();
  await expect(panel.secrets.locator("tbody tr").last()).toContainText("Waiting for a response");
  await panel.button(`Copy secret of ${first}`).focus();
  await demo.release();
  await expect(panel.secrets).toContainText("8 clients created.");
  await expect(panel.button(`Copy secret of ${first}`)).toBeFocused();
});

test("a replacement hidden by a filter is checked before a deletion", async ({ panel, demo }) => {
  const [kept, old] = await demo.only(["kept", "a", "a-v2"].map((name) => ({ name })));
  await panel.open(`#/?ids=${old.id}`);
  await panel.field("Select a").check();
  await demo.only([kept, old]);
  await panel.button("Delete selected").click();
  await expect(panel.alert).toContainText("“a-v2” is no longer in the list");
  expect(await demo.requests("DELETE", CLIENTS)).toEqual([]);
});

for (const [accident, happen] of Object.entries({
  "a reload before the response": async (panel, demo) => {
    await demo.fault({ ...CREATE, hold: true });
    await panel.button("Apply plan").click();
    await demo.arrival(CREATE);
    panel.page.on("dialog", (dialog) => dialog.accept());
    await panel.page.reload();
  },
  "a sign-out while the outcome is unknown": async (panel, demo) => {
    await demo.fault({ ...CREATE, status: 504 });
    await panel.button("Apply plan").click();
    await panel.button("Close").click();
    await panel.button("Sign out").click();
    await expect(panel.field("Username")).toBeVisible();
    await demo.add({ name: "a-v2", role: "ADVISOR" });
    await panel.signIn();
  },
  "a dismissed notice and a reload": async (panel, demo) => {
    await demo.fault({ ...CREATE, status: 504, afterEffect: true });
    await panel.button("Apply plan").click();
    await panel.button("Close").click();
    await expect(panel.alert).toContainText("its secret is lost");
    await panel.button("Dismiss").click();
    await panel.page.reload();
  },
})) {
  test(`a replacement's lost secret protects the old client, after ${accident}`, async ({
    panel,
    demo,
  }) => {
    await demo.only([{ name: "a", role: "OBSERVER" }]);
    await panel.open("#/import");
    await panel.chooseFile("name,role\na,ADVISOR");
    await happen(panel, demo);
    await panel.chooseFile("name,role\na,ADVISOR");
    await panel.comeBack();
    await expect(panel.planRows.last()).toContainText("secret may be lost");
    await panel.link("Clients").click();
    await panel.button("Delete a").click();
    await expect(panel.text("the old client may be the only one that works")).toBeVisible();
  });
}

test("Retry does not send a row whose client someone else has created in the meantime", async ({
  panel,
  demo,
}) => {
  await plan(panel, demo, 2);
  await demo.fault({ ...CREATE, status: 400, times: 2 });
  await panel.button("Apply plan").click();
  await expect(panel.button("Retry")).toBeVisible();
  await demo.add({ name: "probe-1", role: "ADVISOR" });
  await panel.button("Retry").click();
  await expect(panel.secrets).toContainText("a client with this name now exists");
  expect((await demo.names()).sort()).toEqual(["probe-0", "probe-1"]);
  await expect(panel.button("Retry")).toBeHidden();
});
