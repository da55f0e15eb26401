import { readFile } from "node:fs/promises";
import { expect } from "@playwright/test";

import { unzip } from "./zip.js";

export const METHODS = ["Basic auth header", "Request body"];
export const FORMATS = [
  "curl",
  "PowerShell",
  "Python",
  ".env",
  "JSON",
  "Terraform",
  "Kubernetes Secret",
  "Sealed Secret",
  "Helm values",
  "Secret store",
  "Kubecost values",
];
export const AWKWARD_ID = "id +%41:&=/$'\"\\`é";
export const AWKWARD_SECRET = "s3 +%41:&=/$HOME'\"\\`id`é’${x}%{y}$${z}!#;~😀";
export const AWKWARD_NAME =
  "<img src=x onerror=alert(1)> 'a' \"b\"\n$(touch owned) coding: x \u202eשלום 😀";

/**
 * The page object for Turbokeys. Controls are found by role and exact name. `say` translates an
 * English name, or a fragment of a message, into the language under test.
 */
export class Panel {
  constructor(page, url, say = (english) => english) {
    this.page = page;
    this.url = url;
    this.say = say;
    this.table = page.getByRole("table", { name: say("Clients") });
    this.rows = this.table.locator("tbody").getByRole("row");
    this.names = this.rows.getByRole("link");
    this.credentials = this.dialog("Save the client secret");
    this.secrets = this.dialog("Save the client secrets");
    this.plan = page.getByRole("table", { name: say("Plan") });
    this.planRows = this.plan.locator("tbody").getByRole("row");
    this.probeRows = page
      .getByRole("table", { name: say("Probes"), exact: true })
      .locator("tbody")
      .getByRole("row");
    this.alert = page.getByRole("alert");
    this.response = page.getByRole("region", { name: say("API response") });
  }

  button = (name, scope = this.page) =>
    scope.getByRole("button", { name: this.say(name), exact: true });
  link = (name) => this.page.getByRole("link", { name: this.say(name), exact: true });
  field = (name, scope = this.page) => scope.getByLabel(this.say(name), { exact: true });
  heading = (name) => this.page.getByRole("heading", { name: this.say(name), exact: true });
  dialog = (name) => this.page.getByRole("dialog", { name: this.say(name, { isPart: true }) });
  text = (text) => this.page.getByText(this.say(text, { isPart: true }));
  clipboard = () => this.page.evaluate(() => navigator.clipboard.readText());
  goto = (hash = "") => this.page.goto(this.url + hash);

  /** Signs in to Turbonomic itself, and not through the panel. */
  async beginSession(username = "administrator") {
    const form = { username, password: username };
    await this.page.request.post(new URL("/api/v3/login", this.url).href, { form });
  }

  /** Opens the panel with a session that began in Turbonomic, and waits for the screen's code. */
  async open(hash = "", username = "administrator") {
    await this.beginSession(username);
    await this.goto(hash);
    await expect(this.button("Sign out")).toBeVisible();
    await expect(this.page.getByText(this.say("Loading…"), { exact: true })).toBeHidden();
  }

  /** Simulates returning to the tab. In tests every tab has focus, so no real event is sent. */
  async comeBack() {
    await this.page.bringToFront();
    await this.page.evaluate(() => document.dispatchEvent(new Event("visibilitychange")));
  }

  /** Makes request timeouts ten times shorter. Call it before the page loads. */
  shortenTimeouts() {
    return this.page.addInitScript(() => {
      const timeout = AbortSignal.timeout;
      AbortSignal.timeout = (milliseconds) => timeout.call(AbortSignal, milliseconds / 10);
    });
  }

  async signIn(username = "administrator", password = username) {
    await this.field("Username").fill(username);
    await this.field("Password").fill(password);
    await this.button("Sign in").click();
  }

  async fillForm({ name = "new-client", purpose, role, methods, lifetime } = {}) {
    if (purpose) await this.field(purpose).check();
    await this.field("Name").fill(name);
    if (role) await this.field("Role").selectOption(role);
    for (const method of methods ? METHODS : []) {
      await this.field(method).setChecked(methods.includes(method));
    }
    if (lifetime) await this.field("Token lifetime").fill(lifetime);
  }

  async submitForm(settings) {
    await this.fillForm(settings);
    await this.button("Create client").click();
  }

  async shownCredentials() {
    const read = (name) => this.field(name, this.credentials).inputValue();
    return { id: await read("Client ID"), secret: await read("Client secret") };
  }

  /** Submits the form, and returns the ID and secret. The credentials dialog stays open. */
  async create(settings) {
    await this.submitForm(settings);
    return this.shownCredentials();
  }

  async done() {
    await this.field("I have saved the secret").or(this.field("I have saved the secrets")).check();
    await this.button("Done").click();
    await expect(this.credentials).toBeHidden();
  }

  async chooseSampleReport() {
    await this.chooseReport(await (await fetch(new URL("/sample-probes.csv", this.url))).text());
  }

  chooseReport(content) {
    return this.chooseFile(content, "probes.csv", "Probe report");
  }

  async chooseFile(content, name = "clients.csv", field = "Clients file") {
    await this.field(field).setInputFiles({
      name,
      mimeType: "text/plain",
      buffer: Buffer.from(content),
    });
  }

  /** `files` maps each file name to its contents. */
  chooseCertificates(files) {
    const chosen = Object.entries(files).map(([name, text]) => ({
      name,
      mimeType: "text/plain",
      buffer: Buffer.from(text),
    }));
    return this.field("Sealing certificates").setInputFiles(chosen);
  }

  chooseProbes(count) {
    const rows = Array.from({ length: count }, (_, index) => `probe-${index},probe,c${index}`);
    return this.chooseFile(["name,purpose,cluster", ...rows].join("\n"));
  }

  async planProbes(count) {
    await this.chooseProbes(count);
    await expect(this.button(`Create ${count.toLocaleString("en")}`)).toBeVisible();
  }

  /** Each of `rows` is an action and a name. */
  async expectPlan(rows) {
    const shown = () =>
      this.planRows.evaluateAll((rows) =>
        rows.map(({ cells }) => `${cells[1].innerText} ${cells[2].innerText}`),
      );
    await expect.poll(shown).toEqual(rows);
  }

  /** Returns the contents of every place that could hold a secret. Requires `exposeWasmMemory`. */
  everything() {
    return this.page.evaluate(async () =>
      JSON.stringify([
        document.documentElement.outerHTML,
        // Freed memory is wiped, so a match here is a copy that something still holds.
        new TextDecoder().decode(window.wasmMemory.buffer).match(/\w{43,}/g),
        [...document.querySelectorAll("input, textarea")].map((field) => field.value),
        [location.href, history.state, navigation.entries().map((entry) => entry.url)],
        [localStorage, sessionStorage, document.cookie, await indexedDB.databases()],
      ]),
    );
  }

  async requestToken({ id, secret, role = "OBSERVER" }, method = METHODS[0]) {
    await this.field("Client ID").fill(id);
    await this.field("Client secret").fill(secret);
    await this.field("Role").selectOption(role);
    await this.field(method).check();
    await this.button("Request token").click();
  }

  async expectToken() {
    await expect(this.text("Got a token.")).toBeVisible();
  }

  async callApi(path) {
    if (path) await this.field("API path").fill(path);
    await this.button("Call the API").click();
  }

  async runCheck() {
    await this.field("Create and delete a test client").check();
    await this.button("Run the check").click();
  }

  async confirmDelete(name) {
    await this.field("Type the client name").fill(name);
    await this.button("Delete client").click();
  }

  async delete(name) {
    await this.button(`Delete ${name}`).click();
    await this.confirmDelete(name);
  }

  async confirmBulkDelete(count) {
    await this.button("Delete selected").click();
    await this.field("Type the number of clients").fill(String(count));
    await this.button(`Delete ${count} clients`).click();
  }

  async download(buttonName) {
    // Chromium silently drops the eleventh download within one second.
    await this.page.waitForTimeout(120);
    const started = this.page.waitForEvent("download");
    await this.button(buttonName).click();
    const file = await started;
    const path = await file.path();
    return { name: file.suggestedFilename(), path, text: await readFile(path, "utf8") };
  }

  /** Downloads the ZIP, and returns its files by path. */
  async downloadAll() {
    return unzip((await this.download("Download all")).path);
  }

  /** On a client's page, unlocks the formats that contain the secret. */
  async pasteSecret(secret) {
    await this.field("Client secret").fill(secret);
    await expect(this.text("This secret works.")).toBeVisible();
  }

  async encryptFor(...keys) {
    await this.field("Encrypt for a colleague").check();
    await this.field("Public keys").fill(keys.join("\n"));
  }

  /** Clicks a button that copies, and returns the text. */
  async copied(buttonName) {
    await this.page.evaluate(() => navigator.clipboard.writeText(""));
    await this.button(buttonName).click();
    await expect.poll(this.clipboard).not.toBe("");
    return this.clipboard();
  }

  async snippet(format) {
    await this.field("Format").selectOption(format);
    return (await this.download("Download snippet")).text;
  }

  async expectNoSidewaysScroll() {
    const overflowing = await this.page.evaluate(() =>
      [document.documentElement, ...document.querySelectorAll("dialog, .dialog-body")]
        .filter((element) => element.scrollWidth > element.clientWidth)
        .map((element) => element.tagName),
    );
    expect(overflowing).toEqual([]);
  }

  /** The main workflow: sign in, create a client, use its token, delete it and sign out. */
  async doWholeJourney(method) {
    await this.goto();
    await this.signIn();
    return this.doJourneyWithSession(method);
  }

  async doJourneyWithSession(method) {
    await this.link("New client").click();
    const client = await this.create({ name: "journey", methods: [method], lifetime: "15 min" });
    await this.button("Copy client secret").click();
    await expect.poll(this.clipboard).toBe(client.secret);
    await this.done();
    await expect(this.rows.first()).toContainText(
      new RegExp(`journey.*${client.id}.*OBSERVER.*${method}.*15 minutes`),
    );

    await this.link("Token tester").click();
    await this.requestToken(client, method);
    await this.expectToken();
    await this.callApi();
    await expect(this.response).toContainText(/Status 200[^]*"licenseOwner": "Turbokeys demo"/);

    await this.link("Clients").click();
    await this.delete("journey");
    await expect(this.link("journey")).toBeHidden();
    await this.link("Token tester").click();
    await this.callApi();
    await expect(this.response).toContainText(/Status 401[^]*The client was deleted/);

    await this.button("Sign out").click();
    await expect(this.field("Username")).toBeVisible();
    return client;
  }
}
