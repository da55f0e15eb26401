import { PLAIN_HOST, exposeWasmMemory } from "../support/browser.js";
import { CLIENTS, CREATE } from "../support/demo.js";
import { expect, test } from "../support/fixtures.js";
import { Panel } from "../support/panel.js";

test("the secret is masked until revealed, and the essentials fit a laptop", async ({ panel }) => {
  await panel.open("#/new");
  const { secret } = await panel.create();
  await expect(panel.field("Client secret")).toHaveAttribute("type", "password");
  await expect(panel.credentials).not.toContainText(secret);
  for (const control of [
    panel.field("Client ID"),
    panel.field("Client secret"),
    panel.button("Done"),
  ]) {
    await expect(control).toBeInViewport({ ratio: 1 });
  }
  await expect(panel.field("Client secret")).not.toBeEditable();
  await panel.button("Reveal secret").click();
  await expect(panel.field("Client secret")).toHaveAttribute("type", "text");
  await panel.field("Format").selectOption("JSON");
  await expect(panel.field("Snippet")).toContainText(secret);
});

test("Escape, the backdrop, Back, a link and a reload do not dismiss the secret", async ({
  panel,
  page,
}) => {
  await panel.open();
  await panel.link("New client").click();
  const client = await panel.create();
  const reload = async () => {
    const asked = page.waitForEvent("dialog");
    await page.evaluate(() => void setTimeout(() => location.reload()));
    expect((await asked).type()).toBe("beforeunload");
    await (await asked).dismiss();
  };
  for (const accident of [
    ...Array(3).fill(() => page.keyboard.press("Escape")),
    () => page.mouse.click(5, 300),
    () => page.keyboard.press("Escape"),
    () => page.goBack(),
    () => page.evaluate(() => (location.hash = "#/token")),
    reload,
  ]) {
    await accident();
    await expect(panel.credentials).toBeVisible();
  }
  expect(await panel.shownCredentials()).toEqual(client);
  await expect(panel.button("Done")).toBeDisabled();
  await expect(panel.button("Done")).toHaveAccessibleDescription("Select the checkbox to finish.");
  await panel.done();
  page.on("dialog", () => expect("a question after Done").toBeUndefined());
  await page.reload();
});

test("leaving the form during the request still shows the secret", async ({ panel, demo }) => {
  await panel.open("#/new");
  await demo.fault({ ...CREATE, hold: true });
  await panel.submitForm();
  await demo.arrival(CREATE);
  await panel.link("Token tester").click();
  await expect(panel.heading("Token tester")).toBeVisible();
  await demo.release();
  expect((await panel.shownCredentials()).secret).toBe((await demo.clients()).at(-1).secret);
});

for (const [status, afterwards] of [
  [500, (panel) => panel.text("could not be refreshed")],
  [401, (panel) => panel.dialog("Your session has ended")],
]) {
  test(`the secret stays when the background refresh returns ${status}`, async ({
    panel,
    demo,
    page,
  }) => {
    await panel.open();
    await expect(panel.rows).toHaveCount(12);
    await panel.link("New client").click();
    // Turbokeys requests both paths once before it creates the client, so skip those requests.
    await demo.fault({ method: "GET", path: CLIENTS, status, skip: 1 });
    await demo.fault({ path: "/users/me", status, skip: 1 });
    const refused = page.waitForResponse(
      (response) =>
        response.url().includes(status === 401 ? "/users/me" : CLIENTS) && !response.ok(),
    );
    const client = await panel.create();
    await refused;
    await panel.button("Copy client secret").click();
    await expect.poll(panel.clipboard).toBe(client.secret);
    await panel.done();
    await expect(afterwards(panel)).toBeVisible();
  });
}

test("after Done, the secret is in no element, signal, URL, history state, storage or log", async ({
  panel,
  page,
  demo,
}) => {
  const logged = [];
  page.on("console", (message) => logged.push(message.text()));
  await page.addInitScript(exposeWasmMemory);
  await panel.open("#/new");
  const { id, secret } = await panel.create();
  await panel.button("Reveal secret").click();
  await panel.button("Test credentials").click();
  await expect(panel.text("returned 200")).toBeVisible();
  expect(await panel.everything()).toContain(secret);
  await panel.button("Copy snippet").click();
  await panel.done();
  for (const hash of ["#/", `#/clients/${id}`, `#/token?client=${id}`, "#/new"]) {
    await panel.goto(hash);
    expect(await panel.everything()).not.toContain(secret);
  }
  expect(await panel.everything()).toMatch(
    /\[\{"turbokeys\.v4\.client\.[^}]*savedAt[^}]*\}"\},\{\},"",\[\]\]/,
  );
  const urls = (await demo.requests("GET", "/")).map((request) => request.url);
  expect(JSON.stringify([logged, urls])).not.toContain(secret);
});

test("copying works on plain HTTP, inside the dialog", async ({ page, context, demo }) => {
  const panel = new Panel(page, demo.url.replace("127.0.0.1", PLAIN_HOST));
  await panel.goto("#/new");
  await panel.signIn();
  expect(await page.evaluate(() => navigator.clipboard)).toBeUndefined();
  const { secret } = await panel.create();
  await panel.button("Copy client secret").click();
  await expect(panel.text("Copied")).toBeVisible();
  await expect(panel.button("Copy client secret")).toBeFocused();
  const reader = new Panel(await context.newPage(), demo.url);
  await reader.goto();
  expect(await reader.clipboard()).toBe(secret);
});

test("a blocked copy is reported, and the value is shown and selected", async ({ panel, page }) => {
  await page.addInitScript(() => {
    navigator.clipboard.writeText = () => Promise.reject(new Error("refused"));
    document.execCommand = () => false;
  });
  await panel.open("#/new");
  const { secret } = await panel.create();
  await panel.button("Copy client secret").click();
  await expect(panel.text("Press Ctrl+C")).toBeVisible();
  await expect(panel.text(/^Copied/)).toBeHidden();
  await expect(panel.field("Client secret")).toHaveAttribute("type", "text");
  await expect(panel.field("Client secret")).toBeFocused();
  await page.keyboard.press("ControlOrMeta+c");
  expect(await panel.clipboard()).toBe(secret);
});

test("a double click and a held Enter make one client", async ({ panel, page, demo }) => {
  await panel.open("#/new");
  await demo.fault({ ...CREATE, hold: true, times: 1 });
  await panel.fillForm();
  await panel.button("Create client").dblclick();
  await panel.field("Name").focus();
  for (let press = 0; press < 3; press++) await page.keyboard.down("Enter");
  await demo.arrival(CREATE);
  await demo.release();
  await expect(panel.credentials).toBeVisible();
  for (let press = 0; press < 3; press++) await page.keyboard.down("Enter");
  await page.keyboard.up("Enter");
  await panel.done();
  expect(await demo.requests("POST", CLIENTS)).toHaveLength(1);
});

for (const [how, fault] of [
  ["a dropped connection", { drop: true }],
  ["502", { status: 502 }],
  ["504", { status: 504 }],
  ["500", { status: 500 }],
]) {
  test(`after ${how}, the request is not retried and the new client can be deleted`, async ({
    panel,
    demo,
  }) => {
    const before = (await demo.clients()).map((client) => client.id);
    await panel.open("#/new");
    await demo.fault({ ...CREATE, ...fault, afterEffect: true });
    await panel.submitForm({ name: "nightly-report", lifetime: "5m" });
    await expect(panel.alert).toContainText("was created, but its secret is lost");
    await expect(panel.field("Token lifetime")).toHaveValue("5m");
    await panel.button("Delete this client").click();
    await panel.confirmDelete("nightly-report");
    await expect(panel.alert).toBeHidden();
    expect((await demo.clients()).map((client) => client.id)).toEqual(before);
    expect(await demo.requests("POST", CLIENTS)).toHaveLength(1);
  });
}

test("a failed request never offers to delete an existing client", async ({ panel, demo }) => {
  await panel.open("#/new");
  await demo.fault({ ...CREATE, status: 502 });
  await panel.submitForm({ name: "nightly-report" });
  await expect(panel.alert).toContainText("was probably not created");
  await expect(panel.button("Delete this client")).toBeHidden();
});

test("a failure after Enter is brought into view", async ({ panel, demo }) => {
  await panel.open("#/new");
  await demo.fault({ ...CREATE, status: 500 });
  await panel.field("Name").pressSequentially("a\n");
  await expect(panel.alert).toBeInViewport({ ratio: 1 });
});

test("the credentials are shown even if other fields are invalid", async ({ panel, demo }) => {
  await panel.open("#/new");
  const response = {
    clientId: "i",
    clientSecret: "s",
    scopes: 7,
    createdAt: "today",
    tokenSettings: [],
  };
  await demo.fault({ ...CREATE, status: 200, body: JSON.stringify(response) });
  expect(await panel.create()).toEqual({ id: "i", secret: "s" });
});

test("password managers and page translation leave credentials alone", async ({ panel }) => {
  await panel.open("#/token");
  await expect(panel.field("Client ID")).toHaveAttribute("autocomplete", "off");
  await expect(panel.field("Client secret")).toHaveAttribute("autocomplete", "new-password");
  await expect(panel.field("Client secret")).toHaveAttribute("data-1p-ignore");
  await panel.goto("#/new");
  await expect(panel.field("Name")).toHaveAttribute("autocomplete", "off");
  const { id } = await panel.create();
  for (const locator of [
    ...["Client ID", "Client secret", "Snippet"].map((name) => panel.field(name)),
    panel.page.locator("tbody").getByText(id),
    panel.page.locator("tbody").getByText("PARKER"),
  ]) {
    await expect(locator).toHaveJSProperty("translate", false);
  }
});
