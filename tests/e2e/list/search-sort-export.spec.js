import { parse } from "csv-parse/sync";
import { BASIC, POST } from "../support/demo.js";
import { expect, test } from "../support/fixtures.js";

const sortBy = (panel, column) => panel.button(column, panel.table).click();

test("search finds names, IDs and roles, whatever the case and accents", async ({
  panel,
  page,
  demo,
}) => {
  const [first] = await demo.clients();
  await panel.open();
  await expect(panel.rows).toHaveCount(12);
  await page.keyboard.press("/");
  await page.keyboard.type("ZURICH");
  await expect(panel.names).toHaveText(["capacity-planning-zürich"]);
  await expect(panel.text("1 of 12 clients")).toBeVisible();
  for (const [typed, names] of [
    [` ${first.id.toUpperCase()} `, [first.name]],
    ["role:parker", ["weekend-parking"]],
    ["wést kube", ["kubeturbo-prod-west"]],
    ["nothing", []],
  ]) {
    await page.getByRole("searchbox", { name: "Search clients" }).fill(typed);
    await expect(panel.names).toHaveText(names);
  }
  await panel.button("Show all clients").click();
  await expect(panel.rows).toHaveCount(12);
});

test("every column sorts both ways, names in natural order", async ({ panel, demo }) => {
  await demo.only([
    { name: "probe-10", id: "b", role: "ADVISOR", methods: [POST], ttlSeconds: 90, createdAt: 3 },
    { name: "Probe-9", id: "c", role: "PARKER", methods: [BASIC], ttlSeconds: 100, createdAt: 1 },
    {
      name: "émile",
      id: "a",
      role: "DEPLOYER",
      methods: [BASIC, POST],
      ttlSeconds: 1000,
      createdAt: 2,
    },
  ]);
  await panel.open();
  for (const [column, names] of [
    ["Name", ["émile", "Probe-9", "probe-10"]],
    ["Client ID", ["émile", "probe-10", "Probe-9"]],
    ["Role", ["probe-10", "émile", "Probe-9"]],
    ["Methods", ["Probe-9", "émile", "probe-10"]],
    ["Token lifetime", ["probe-10", "Probe-9", "émile"]],
    ["Created", ["probe-10", "émile", "Probe-9"]],
  ]) {
    await sortBy(panel, column);
    await expect(panel.names).toHaveText(names);
    await sortBy(panel, column);
    await expect(panel.names).toHaveText(names.toReversed());
  }
});

test("each count in the summary is a filter, and each finding is explained", async ({ panel }) => {
  await panel.open();
  for (const [label, names, explanation, inRow = label] of [
    ["High privilege", ["legacy-migration"], "least privileged role"],
    [
      "Older than a year",
      ["servicenow-approvals", "legacy-migration"],
      "delete it if nothing uses it",
      "Due",
    ],
    ["Lifetime over an hour", ["legacy-migration"], "A leaked token works"],
    ["Name used twice", ["nightly-report", "nightly-report"], "easy to delete the wrong one"],
    ["Probe cannot connect", ["kubeturbo-staging"], "select “Request body”"],
  ]) {
    await panel.button(`${label} ${names.length}`).click();
    await expect(panel.names).toHaveText(names);
    await expect(panel.rows.first()).toContainText(inRow);
    await expect(panel.text(explanation)).toBeVisible();
  }
  await panel.button("Clear filters").click();
  await panel.button("Clients by role").click();
  await panel.button("PROBE_ADMIN 4").click();
  await expect(panel.rows).toHaveCount(4);
  await panel.link("kubeturbo-staging").click();
  await expect(panel.text("select “Request body”")).toBeVisible();
});

test.describe("with many clients", () => {
  test.use({ demoArgs: ["--clients", "240"] });

  test("the query is kept in the URL, and works with reload, Back and a shared link", async ({
    panel,
    page,
  }) => {
    await panel.open();
    await panel.field("Search clients").pressSequentially("prod");
    await panel.field("Filter by role").selectOption("PROBE_ADMIN");
    await panel.field("Filter by method").selectOption("Request body");
    await sortBy(panel, "Name");
    await panel.button("Next page").click();
    await expect(page).toHaveURL(
      `${panel.url}#/?q=prod&role=PROBE_ADMIN&method=${POST}&sort=name&page=2`,
    );
    await page.reload();
    await expect(panel.text("60 of 240 clients")).toBeVisible();
    await expect(panel.names.first()).toHaveText("prometurbo-prod-11");
    await expect(panel.field("Filter by role")).toHaveValue("PROBE_ADMIN");
    await page.goBack();
    await expect(panel.names.first()).toHaveText("kubeturbo-prod-east");
    for (let step = 0; step < 4; step++) await page.goBack();
    await expect(panel.field("Search clients")).toHaveValue("");

    await panel.goto("#/?finding=duplicate-name&page=99&size=15&sort=nonsense");
    await expect(panel.text("Page 3 of 3")).toBeVisible();
    await expect(panel.rows).toHaveCount(10);
  });

  test("an export contains every match, not just the page", async ({ panel }) => {
    await panel.open("#/?role=PROBE_ADMIN");
    const { name, text } = await panel.download("Export CSV");
    expect(name).toMatch(/^oauth-clients-\d{4}-\d\d-\d\d\.csv$/);
    expect(parse(text, { bom: true, columns: true }).map((row) => row.role)).toEqual(
      Array(80).fill("PROBE_ADMIN"),
    );
    expect(JSON.parse((await panel.download("Export JSON")).text)).toHaveLength(80);
  });
});

test("exports have the documented columns and keys, and cells stay text", async ({
  panel,
  demo,
}) => {
  const formulas = ["=1+1", "+1", "-1", "@SUM(A1)", "\t1", "\r1"];
  const name = 'zürich, "a"\nb';
  await demo.only([
    { id: "a", name, role: "SITE_ADMIN", methods: [BASIC, POST], createdAt: 1_700_000_000 },
    ...formulas.map((name, index) => ({ id: `b${index}`, name })),
  ]);
  await panel.open("#/?sort=id");
  const { text } = await panel.download("Export CSV");
  expect(text).toMatch(/^\ufeffclientName,.*\r\n/);
  const [first, ...others] = parse(text, { bom: true, columns: true });
  const facts = {
    due: "2024-11-14T22:13:20Z",
    status: "due",
    instance: new URL(demo.url).host,
    user: "administrator",
    time: expect.stringMatching(/^\d{4}-.*Z$/),
  };
  expect(Object.fromEntries(Object.entries(first).filter(([, cell]) => cell))).toEqual({
    ...facts,
    clientName: name,
    clientId: "a",
    role: "SITE_ADMIN",
    clientAuthenticationMethods: `${BASIC} ${POST}`,
    ttlSeconds: "600",
    createdAt: "2023-11-14T22:13:20Z",
    findings: "high-privilege older-than-a-year",
  });
  expect(others.map((row) => row.clientName)).toEqual(formulas.map((formula) => `'${formula}`));
  expect(JSON.parse((await panel.download("Export JSON")).text)[0]).toEqual({
    ...facts,
    clientId: "a",
    clientName: name,
    scopes: ["role:SITE_ADMIN"],
    clientAuthenticationMethods: [BASIC, POST],
    grantTypes: ["client_credentials"],
    audience: ["turbonomic"],
    tokenSettings: { accessToken: { ttlSeconds: 600 } },
    createdAt: 1_700_000_000,
    findings: ["high-privilege", "older-than-a-year"],
  });
});

test("a link with several hundred IDs shows exactly those clients, and counts the missing ones", async ({
  panel,
  demo,
}) => {
  const clients = await demo.only(Array.from({ length: 600 }, (_, n) => ({ name: `c${n}` })));
  const ids = [...clients.slice(100).map(({ id }) => id), "gone-1", "gone-2"];
  await panel.open(`#/?ids=${ids}`);
  await expect(panel.text("500 of 600 clients")).toBeVisible();
  await expect(panel.text("filtered to the 502 client IDs in the link")).toBeVisible();
  await expect(panel.text("2 of these clients no longer exist.")).toBeVisible();
  await panel.button("Next page").click();
  await panel.page.reload();
  await expect(panel.text("500 of 600 clients")).toBeVisible();
  await panel.button("Clear filters").click();
  await expect(panel.text(/^600 clients$/)).toBeVisible();
});
