import { CLIENTS, DELETE, LIST } from "../support/demo.js";
import { expect, test } from "../support/fixtures.js";
import { Panel } from "../support/panel.js";

const deletes = (demo) => demo.requests("DELETE", CLIENTS);

/** Selects `count` probes, and leaves out one client named "kept". */
async function selectProbes(panel, demo, count) {
  const probe = (_, index) => ({ id: `id-${index}.`, name: `probe-${index}`, role: "PROBE_ADMIN" });
  await demo.only([...Array.from({ length: count }, probe), { name: "kept" }]);
  await panel.open("#/?q=probe&sort=name&size=15");
  await panel.field("Select this page").check();
}

test("all matches are listed, confirmed by count and deleted", async ({ panel, demo }) => {
  await selectProbes(panel, demo, 30);
  await panel.button("Select all 30 that match").click();
  await panel.button("Delete selected").click();
  const dialog = panel.dialog("Delete 30 clients");
  await expect(dialog.getByRole("listitem")).toHaveCount(30);
  await expect(dialog).toContainText("until it reconnects, and then fail");
  await panel.field("Type the number of clients").fill("3");
  await expect(panel.button("Delete 30 clients")).toBeDisabled();
  await panel.button("Cancel").click();
  expect(await deletes(demo)).toEqual([]);
  await panel.confirmBulkDelete(30);
  await expect(dialog).toContainText("30 clients deleted");
  expect(await demo.requests(LIST.method, LIST.path)).toHaveLength(2);
  expect(await demo.names()).toEqual(["kept"]);
});

test("a row hidden by a later filter is not deleted", async ({ panel, demo }) => {
  await selectProbes(panel, demo, 12);
  await panel.field("Search clients").fill("probe-1");
  await expect(panel.text("The filters hide 9 more, which will not be deleted")).toBeVisible();
  await panel.confirmBulkDelete(3);
  await expect(panel.text("3 clients deleted")).toBeVisible();
  expect(await demo.names()).toEqual([
    ...[0, 2, 3, 4, 5, 6, 7, 8, 9].map((n) => `probe-${n}`),
    "kept",
  ]);
});

test("at most four requests run at once, progress is shown, and Stop skips the rest", async ({
  panel,
  demo,
}) => {
  await selectProbes(panel, demo, 12);
  await demo.fault({ ...DELETE, hold: true, skip: 2 });
  await panel.confirmBulkDelete(12);
  await expect(panel.text("2 of 12 done")).toBeVisible();
  await demo.arrival(DELETE, 6);
  await panel.page.keyboard.press("Escape");
  await panel.button("Stop").click();
  await demo.release();
  await expect(panel.page.getByRole("dialog")).toContainText(
    /6 clients deleted.*because the deletion was stopped: 6/,
  );
  expect(await deletes(demo)).toHaveLength(6);
  await panel.button("Close").click();
  await expect(panel.rows).toHaveCount(6);
});

test("each failure is reported, and only failures are retried", async ({ panel, demo }) => {
  await selectProbes(panel, demo, 8);
  await demo.fault({
    ...DELETE,
    path: "id-2.",
    status: 500,
    body: '{"message": "Locked"}',
    times: 1,
  });
  await demo.fault({ ...DELETE, path: "id-5.", drop: true, times: 1 });
  await demo.fault({ ...DELETE, path: "id-6.", status: 404, afterEffect: true });
  await panel.confirmBulkDelete(8);
  await expect(panel.alert.getByRole("listitem")).toHaveText([
    /probe-2.*Locked/,
    /probe-5.*or the connection was lost/,
  ]);
  await expect(panel.page.getByRole("dialog")).toContainText(
    /5 clients deleted.*Already deleted earlier: 1/,
  );
  await panel.button("Retry 2 failed").click();
  await expect(panel.text("7 clients deleted")).toBeVisible();
  expect(await deletes(demo)).toHaveLength(10);
  expect(await demo.names()).toEqual(["kept"]);
});

test("429 pauses every request for as long as Retry-After says", async ({ panel, page, demo }) => {
  await page.clock.install();
  await selectProbes(panel, demo, 8);
  await demo.fault({ ...DELETE, status: 429, headers: { "Retry-After": "600" }, times: 4 });
  let responses = 0;
  // Chromium can report a response that the page reads as a stream as failed.
  for (const event of ["requestfinished", "requestfailed"])
    page.on(event, (request) => (responses += request.method() === "DELETE"));
  await panel.confirmBulkDelete(8);
  await expect.poll(() => responses).toBe(4);
  await expect(panel.text("The server asked for a pause")).toBeVisible();
  await page.clock.fastForward("08:00");
  await expect(panel.text(/Resuming in [12] minute/)).toBeVisible();
  expect(await deletes(demo)).toHaveLength(4);
  await page.clock.fastForward("10:00");
  await expect(panel.text("8 clients deleted")).toBeVisible();
});

test("if the session expires halfway, the run resumes after sign-in", async ({ panel, demo }) => {
  await selectProbes(panel, demo, 12);
  await demo.fault({ ...DELETE, hold: true, times: 4 });
  await panel.confirmBulkDelete(12);
  await expect.poll(demo.names).toHaveLength(9);
  await demo.expireSessions();
  await demo.release();
  await expect(panel.dialog("Your session has ended")).toContainText(
    "8 more clients will be deleted",
  );
  await panel.signIn();
  await expect(panel.text("12 clients deleted")).toBeVisible();
  expect(await demo.names()).toEqual(["kept"]);
});

test("the sign-in dialog can stop the deletion", async ({ panel, demo }) => {
  await selectProbes(panel, demo, 12);
  await demo.fault({ ...DELETE, hold: true, times: 4 });
  await panel.confirmBulkDelete(12);
  await expect.poll(demo.names).toHaveLength(9);
  await demo.expireSessions();
  await demo.release();
  await panel.button("Stop deleting").click();
  await panel.signIn();
  await expect(panel.dialog("Delete 12")).toContainText(/4 clients deleted.*was stopped: 8/);
  expect(await demo.names()).toHaveLength(9);
});

test("a list that is read during the requests stops the deletion if it lacks a replacement", async ({
  panel,
  demo,
}) => {
  const old = Array.from({ length: 6 }, (_, index) => ({ name: `probe-${index}` }));
  await demo.only([...old, ...old.map(({ name }) => ({ name: `${name}-v2` }))]);
  await panel.open("#/?finding=has-successor&sort=name");
  await panel.field("Select this page").check();
  await demo.fault({ ...DELETE, hold: true, times: 4 });
  await panel.confirmBulkDelete(6);
  await expect.poll(demo.names).toHaveLength(8);

  await demo.only((await demo.clients()).filter(({ name }) => name !== "probe-5-v2"));
  await demo.fault({ ...LIST, hold: true, times: 1 });
  const reads = (await demo.requests(LIST.method, LIST.path)).length;
  await panel.comeBack();
  await demo.arrival(LIST, reads + 1);
  await demo.release();
  await expect(panel.dialog("Delete 6 clients")).toContainText(
    /4 clients deleted.*“probe-5-v2” is no longer in the list.*was stopped: 2/,
  );
  expect(await demo.names()).toEqual(expect.arrayContaining(["probe-4", "probe-5"]));
});

test("the dialog warns of selected replacements, and its field stays in view", async ({
  panel,
  page,
  demo,
}) => {
  await page.setViewportSize({ width: 1280, height: 650 });
  const old = Array.from({ length: 19 }, (_, index) => ({
    name: `probe-${index}`,
    role: "PROBE_ADMIN",
  }));
  await demo.only([...old, ...old.map((client) => ({ ...client, name: `${client.name}-v2` }))]);
  await panel.open("#/?q=probe");
  await panel.field("Select this page").check();
  await panel.button("Delete selected").click();
  await expect(panel.alert).toContainText("19 replacements will be deleted too");
  await expect(panel.text("Replacement, also to be deleted")).toHaveCount(19);
  await expect(panel.text("will be kept")).toBeHidden();
  await expect(panel.field("Type the number of clients")).toBeInViewport({ ratio: 1 });
});

test("a gateway's 404 or an unreadable list does not confirm a deletion", async ({
  panel,
  demo,
}) => {
  await selectProbes(panel, demo, 4);
  await demo.fault({
    ...DELETE,
    path: "id-1.",
    status: 404,
    body: "<title>Not Found</title>",
    times: 1,
  });
  await panel.confirmBulkDelete(4);
  await expect(panel.alert.getByRole("listitem")).toHaveText([/probe-1.*still works/]);
  await expect(panel.page.getByRole("dialog")).not.toContainText("Already deleted");
  await demo.fault({ ...LIST, status: 500 });
  await panel.button("Retry 1 failed").click();
  await expect(panel.page.getByRole("dialog")).toContainText(/3 clients deleted.*may still work/);
});

test("a rate limiter that returns 503 after ten requests a second only slows a run", async ({
  page,
  demo,
  gateway,
}) => {
  const times = [];
  const limiter = await gateway(demo.origin, {
    intercept: ({ url }, outgoing) => {
      if (!url.startsWith("/api/")) return false;
      if (times.filter((time) => Date.now() - time < 1000).length >= 10)
        return outgoing.writeHead(503).end();
      times.push(Date.now());
    },
  });
  const panel = new Panel(page, limiter.panelUrl);
  await selectProbes(panel, demo, 30);
  await panel.button("Select all 30 that match").click();
  await panel.confirmBulkDelete(30);
  await expect(panel.text("30 clients deleted")).toBeVisible({ timeout: 60_000 });
  expect(limiter.seen.filter(({ method }) => method === "DELETE").length).toBeGreaterThan(30);
  expect(await demo.names()).toEqual(["kept"]);
});

test("a report without a list counts the accepted deletions, and survives Escape", async ({
  panel,
  page,
  demo,
}) => {
  await selectProbes(panel, demo, 3);
  await demo.fault({ ...LIST, status: 500 });
  await panel.confirmBulkDelete(3);
  await expect(panel.text("3 deletions were accepted, and are not yet confirmed")).toBeVisible();
  await expect(panel.text("0 clients deleted")).toBeHidden();
  await page.keyboard.press("Escape");
  expect((await panel.download("Download report")).text).toContain("probe-2");
});

test("an observer who signs in during a deletion cannot read its report", async ({
  panel,
  page,
  demo,
}) => {
  await selectProbes(panel, demo, 9);
  await panel.button("Delete selected").click();
  await demo.expireSessions();
  await panel.field("Type the number of clients").fill("9");
  await panel.button("Delete 9 clients").click();
  await panel.signIn("observer");
  await expect(panel.alert).toContainText("need the ADMINISTRATOR or SITE_ADMIN role");
  await expect(page.getByRole("dialog")).toBeHidden();
  await expect(page.locator("body")).not.toContainText("probe-");
});
