import { expectAccessible } from "../support/axe.js";
import { CREATE, LIST } from "../support/demo.js";
import { watchForFaults } from "../support/faults.js";
import { expect, test } from "../support/fixtures.js";
import { speaking } from "../support/languages.js";
import {
  BUTTONS_FOR_MANY,
  BUTTONS_FOR_ONE,
  LAPTOP,
  expectHandoverInView,
  expectInView,
} from "../support/laptop.js";
import { FORMATS, Panel } from "../support/panel.js";

const html = (panel) => panel.page.locator("html");
const inLanguage = ({ page, url }, code) => new Panel(page, url, speaking(code));

async function switchTo(panel, code) {
  if (await panel.field("Language").isHidden()) await panel.button("Administrator").click();
  await panel.field("Language").selectOption(code);
  const switched = code === "en" ? new Panel(panel.page, panel.url) : inLanguage(panel, code);
  await expect(switched.field("Language")).toBeFocused();
  await panel.page.keyboard.press("Escape");
  return switched;
}

for (const [locale, code, lifetime, echo] of [
  ["ja-JP", "ja", "１時間30分", /1 ?時間 ?30 ?分/],
  ["zh-Hans-SG", "zh-CN", "1小时30分钟", /1 ?小时 ?30 ?分钟/],
]) {
  test.describe(`with a browser in ${locale}`, () => {
    test.use({ locale, viewport: LAPTOP });

    test("the main workflow works, and its dialogs fit a laptop", async ({ page, demo }) => {
      const panel = new Panel(page, demo.url, speaking(code));
      await panel.goto();
      await expect(html(panel)).toHaveAttribute("lang", code);
      await panel.signIn();
      await expect(panel.rows.first()).toContainText(/20\d\d[/年]\d/);
      await expectAccessible(panel);
      await page.setViewportSize(LAPTOP);
      await panel.link("New client").click();
      await expect(page).toHaveTitle(new RegExp(` · ${panel.say("New client")} · Turbokeys$`));
      await panel.fillForm({ name: "東京-監視", lifetime });
      const [echoed] = (await panel.text(echo).last().textContent()).match(echo);
      await panel.field("Token lifetime").fill(echoed);
      await expectInView(panel.field("Name"), panel.button("Create client"));
      await panel.button("Create client").click();
      await expectHandoverInView(panel, BUTTONS_FOR_ONE);
      expect((await panel.download("Download snippet")).name).toBe(
        "turbonomic-東京-監視.kubecost.yaml",
      );
      await expectAccessible(panel);
      const client = await panel.shownCredentials();
      expect((await demo.clients()).at(-1)).toMatchObject({ ...client, ttlSeconds: 5400 });
      await panel.done();
      await panel.link("Token tester").click();
      await panel.requestToken(client);
      await panel.expectToken();
      await panel.callApi();
      await expect(panel.response).toContainText("licenseOwner");
      await panel.link("Clients").click();
      await panel.delete("東京-監視");
      await expect(panel.text("“東京-監視” was deleted.")).toBeVisible();
    });

    test("an import works", async ({ page, demo }) => {
      const panel = new Panel(page, demo.url, speaking(code));
      await panel.open("#/import");
      await panel.chooseFile(
        "name,purpose,cluster,lifetime,rotateAfter\n東京,probe,東京,10分,1年\n上海,terraform,,1小时,90日",
      );
      await expect(panel.text("This plan creates 2 clients and deletes none.")).toBeVisible();
      await expectAccessible(panel);
      await page.setViewportSize(LAPTOP);
      await panel.button("Apply plan").click();
      expect(Object.keys(await panel.downloadAll()).sort()).toEqual([
        "index.csv",
        "rollout.sh",
        "turbonomic-上海.tf",
        "unencrypted/.gitignore",
        "unencrypted/turbonomic-上海.env",
        "unencrypted/東京/turbonomic/turbonomic-credentials.yaml",
      ]);
      await expectInView(...BUTTONS_FOR_MANY.map((name) => panel.button(name)));
      await expectAccessible(panel);
    });

    test("a page that cannot start says so in that language", async ({ panel, demo }) => {
      await demo.fault({ path: ".wasm", status: 404 });
      await panel.goto();
      await expect(panel.alert).toContainText(/\p{Script=Han}.*404/u);
    });
  });
}

test("the URL's language overrides the browser's language list", async ({
  browser,
  demo,
  faults,
}) => {
  for (const [languages, query, code] of [
    [["de", "zh", "ja"], "", "zh-CN"],
    [["en-US", "ja"], "", "en"],
    [["zh-TW"], "", "en"],
    [["ja"], "?lang=en", "en"],
    [["de"], "?lang=ZH-cn", "zh-CN"],
    [["ja"], "?lang=../settings", "ja"],
  ]) {
    const page = await browser.newPage();
    await watchForFaults(page.context(), faults);
    await page.addInitScript(
      (value) => Object.defineProperty(navigator, "languages", { value }),
      languages,
    );
    const before = (await demo.requests("GET", "messages-")).length;
    await page.goto(demo.url + query);
    await expect(page.getByRole("combobox")).toHaveValue(code);
    const fetched = (await demo.requests("GET", "messages-"))
      .slice(before)
      .map(({ url }) => url.split("?")[0]);
    expect(fetched).toEqual(code === "en" ? [] : [`/oauth-clients/messages-${code}.json`]);
    await page.close();
  }
});

test("the chosen language is remembered, and a link's language still wins", async ({
  panel,
  page,
  context,
  demo,
}) => {
  await panel.open();
  await panel.link("Token tester").click();
  await switchTo(panel, "ja");
  await page.reload();
  await page.goBack();
  await expect(inLanguage(panel, "ja").heading("OAuth clients")).toBeVisible();
  for (const [query, code] of [
    ["", "ja"],
    ["?lang=zh-CN", "zh-CN"],
    ["", "ja"],
  ]) {
    const visit = await context.newPage();
    await visit.goto(demo.url + query);
    await expect(visit.locator("html")).toHaveAttribute("lang", code);
  }
});

test("the panel works where storage is blocked", async ({ panel, page }) => {
  await page.addInitScript(() => {
    const get = () => {
      throw new DOMException("Blocked", "SecurityError");
    };
    for (const name of ["localStorage", "sessionStorage"])
      Object.defineProperty(window, name, { get });
  });
  await panel.open("#/new");
  panel = await switchTo(panel, "ja");
  await page.reload();
  await panel.create();
  await panel.done();
});

test("names are sorted in the panel's language, and numbers by value", async ({ panel, demo }) => {
  const names = ["北京", "成都", "广州", "上海 9", "上海 10", "深圳"];
  await demo.only(names.toSorted().map((name) => ({ name })));
  await panel.open("#/?sort=name");
  panel = await switchTo(panel, "zh-CN");
  await expect(panel.names).toHaveText(names);
  await panel.link("Import").click();
  await panel.chooseFile("name,role\nz,OBSERVER");
  await expect(panel.planRows.locator("td.name")).toHaveText(["z", ...names]);
});

test("hiragana finds katakana, in the list and in the plan", async ({ panel, demo }) => {
  await demo.only([{ name: "テスト環境" }, { name: "本番" }]);
  await panel.open();
  await panel.field("Search clients").fill("てすと");
  await expect(panel.names).toHaveText(["テスト環境"]);
  await panel.link("Import").click();
  await panel.chooseFile("name,role\nテスト環境,OBSERVER\n本番,OBSERVER");
  await panel.field("Search the plan").fill("てすと");
  await panel.expectPlan(["Unchanged テスト環境"]);
});

test("the catalogue loads in parallel with the module, and no English is shown first", async ({
  panel,
  page,
  demo,
}) => {
  await demo.fault({ path: "messages-ja", hold: true });
  await demo.fault({ path: ".wasm", hold: true });
  await page.goto(`${demo.url}?lang=ja`, { waitUntil: "commit" });
  await demo.arrival({ method: "GET", path: "messages-ja" });
  await demo.arrival({ method: "GET", path: ".wasm" });
  expect((await page.locator("body").innerText()).trim()).toBe("Turbokeys");
  await demo.release();
  await expect(inLanguage(panel, "ja").button("Sign in")).toBeVisible();
});

for (const fault of [{ status: 404 }, { status: 200, body: "<html>" }]) {
  test(`a catalogue with status ${fault.status} and no JSON falls back to English`, async ({
    panel,
    demo,
  }) => {
    await demo.fault({ path: "messages-", ...fault });
    await panel.goto("?lang=ja");
    await expect(panel.button("Sign in")).toBeVisible();
    await expect(html(panel)).toHaveAttribute("lang", "en");
    await panel.field("Language").selectOption("zh-CN");
    await expect(panel.alert).toContainText("could not be loaded");
    await expect(panel.field("Language")).toHaveValue("en");
  });
}

test("switching language keeps typed input and a pending request, and survives a reload", async ({
  panel,
  page,
  demo,
}) => {
  await panel.goto("#/new");
  await panel.field("Username").fill("administrator");
  await panel.field("Password").fill("administrator");
  panel = await switchTo(panel, "ja");
  await panel.button("Sign in").click();
  await demo.fault({ ...CREATE, hold: true });
  await panel.submitForm({ name: "typed", role: "ADVISOR" });
  await demo.arrival(CREATE);
  panel = await switchTo(panel, "zh-CN");
  await expect(panel.field("Name")).toHaveValue("typed");
  await expect(panel.field("Role")).toHaveValue("ADVISOR");
  await demo.release();
  expect((await panel.shownCredentials()).secret).toBe((await demo.clients()).at(-1).secret);
  await panel.done();

  await panel.link("Token tester").click();
  await panel.field("Client secret").fill("typed too");
  panel = await switchTo(panel, "ja");
  await expect(panel.field("Client secret")).toHaveValue("typed too");
  await page.goBack();
  await panel.link("New client").click();
  await expect(panel.field("Name")).toHaveValue("");
  await page.reload();
  await expect(html(panel)).toHaveAttribute("lang", "ja");
});

test.describe("a language switch waits, with an explanation,", () => {
  async function switchDuring(panel, demo, request, button) {
    await demo.fault({ ...request, hold: true, times: 1 });
    await panel.button(button).click();
    if (await panel.field("Language").isHidden()) await panel.button("Administrator").click();
    await panel.field("Language").selectOption("ja");
    await expect(panel.text("will change when the work in progress has finished")).toBeVisible();
    await expect(html(panel)).toHaveAttribute("lang", "en");
    await demo.release();
    return inLanguage(panel, "ja");
  }

  test("for a sign-in and a sign-out", async ({ panel, demo }) => {
    await panel.goto();
    await panel.field("Username").fill("administrator");
    await panel.field("Password").fill("administrator");
    panel = await switchDuring(panel, demo, { path: "/login" }, "Sign in");
    await expect(panel.table).toBeVisible();
    panel = await switchTo(panel, "en");
    panel = await switchDuring(panel, demo, { path: "/logout" }, "Sign out");
    await expect(panel.text("You are signed out.")).toBeVisible();
  });

  test("for a plan, until its secrets are saved", async ({ panel, demo }) => {
    await panel.open("#/import");
    await panel.planProbes(2);
    const switched = await switchDuring(panel, demo, LIST, "Apply plan");
    await expect(panel.secrets).toContainText("2 clients created.");
    await panel.done();
    await expect(switched.plan).toBeVisible();
  });

  test("for a token, whose diagnosis is then translated", async ({ panel, demo }) => {
    await panel.open("#/token");
    await panel.field("Client ID").fill((await demo.clients())[0].id);
    await panel.field("Client secret").fill("wrong");
    panel = await switchDuring(panel, demo, { path: "/oauth2/token" }, "Request token");
    await expect(panel.text("The secret is wrong.")).toBeVisible();
  });
});

test("switching language keeps errors, responses and the plan's page, and closes a toast", async ({
  panel,
  demo,
}) => {
  await panel.open();
  const client = await demo.add({ name: "kept", role: "OBSERVER" });
  await panel.delete("kubeturbo-staging");
  await expect(panel.text("was deleted.")).toBeVisible();
  panel = await switchTo(panel, "ja");
  await expect(panel.button("Dismiss message")).toBeHidden();

  await panel.link("Import").click();
  await panel.chooseProbes(150);
  await panel.button("Next page").click();
  panel = await switchTo(panel, "zh-CN");
  await expect(panel.planRows.first()).toContainText("probe-100");

  await panel.link("Token tester").click();
  await panel.field("Access token").fill(await demo.token(client));
  await panel.callApi();
  await expect(panel.response).toContainText("licenseOwner");
  await demo.fault({ path: "/logout", status: 500 });
  await panel.button("Sign out").click();
  await expect(panel.alert).toBeVisible();
  panel = await switchTo(panel, "en");
  await expect(panel.alert).toContainText("You are still signed in.");
  await expect(panel.response).toContainText("Status 200");
});

test("downloaded files are the same in every language", async ({ panel, demo }) => {
  const [probe] = await demo.only([
    { name: "probe", role: "PROBE_ADMIN", createdAt: 1_700_000_000 },
  ]);
  await panel.open("#/check");
  await panel.button("Run the check").click();
  const written = [];
  for (const code of ["en", "ja", "zh-CN"]) {
    if (code !== "en") panel = await switchTo(panel, code);
    const files = [];
    const save = async (...buttons) => {
      for (const button of buttons) files.push((await panel.download(button)).text);
    };
    await panel.goto(`${code === "en" ? "" : `?lang=${code}`}#/check`);
    await save("Download report");
    await panel.link("Clients").click();
    await panel.link("probe").click();
    await panel.pasteSecret((await demo.clients()).find(({ name }) => name === "probe").secret);
    for (const format of FORMATS.filter((format) => format !== "Sealed Secret")) {
      files.push(await panel.snippet(format));
    }
    await panel.link("Clients").click();
    await save("Export CSV", "Export JSON");
    await panel.link("Import").click();
    await panel.chooseFile(
      "name,role,ttl\nprobe,PROBE_ADMIN,2h\nrefused,OBSERVER,\ntypo,OBSERVER,soon",
    );
    await save("Download template", "Download plan");
    await demo.behave({ nextCredentials: ["id", "secret"] });
    await panel.page.route(`**${CREATE.path}`, (route) =>
      route.request().postData()?.includes("refused")
        ? route.fulfill({ status: 400 })
        : route.continue(),
    );
    await panel.button("Apply plan").click();
    const { "index.csv": index, ...others } = await panel.downloadAll();
    expect(index).toMatch(/,created,[^]*,refused,.*The server responded with status/);
    files.push(index, others);
    await panel.done();
    await demo.only([{ ...probe, createdAt: 1_700_000_000 }]);
    await panel.comeBack();
    await expect(panel.planRows.first()).toContainText("→");
    // The plan has the time, and rollout.sh has the page's address.
    written.push(
      JSON.parse(JSON.stringify(files).replaceAll(/\d\d:\d\d:\d\dZ|\?lang=[\w-]+/g, "")),
    );
  }
  expect(written).toEqual(Array(3).fill(written[0]));
});
