import { BASIC, CLIENTS, POST } from "../support/demo.js";
import { expect, test } from "../support/fixtures.js";
import { METHODS } from "../support/panel.js";

const newest = async (demo) => (await demo.clients()).at(-1);

test("the defaults give minimal access, and every role is offered", async ({ panel, demo }) => {
  await panel.open("#/new");
  await expect(panel.field("Role").locator("optgroup option")).toHaveCount(13);
  await expect(panel.field("Role")).toHaveAccessibleDescription(
    /Views the home page.*Cannot execute actions/,
  );
  await panel.create({ name: "  tidy me " });
  expect(await newest(demo)).toMatchObject({
    name: "tidy me",
    role: "OBSERVER",
    methods: [BASIC],
    ttlSeconds: 600,
  });
});

test("errors appear at their fields, and the input is kept", async ({ panel, demo }) => {
  await panel.open("#/new");
  await panel.submitForm({ name: " ", role: "ADVISOR", methods: [], lifetime: "soon" });
  await expect(panel.field("Name")).toHaveAccessibleDescription(/Enter a name/);
  await expect(panel.field("Name")).toBeFocused();
  await expect(panel.alert).toHaveText([/Enter a name/, /at least one method/, /Use numbers/]);
  await expect(panel.field("Token lifetime")).toHaveValue("soon");
  await expect(panel.field("Role")).toHaveValue("ADVISOR");
  expect(await demo.requests("POST", CLIENTS)).toEqual([]);
});

test("a lifetime is parsed correctly, or refused with a reason", async ({ panel, demo }) => {
  await panel.open("#/new");
  for (const [typed, echo] of [
    ["700", "lasts 11 minutes 40 seconds"],
    ["1,500", "thousands or decimals"],
  ]) {
    await panel.field("Token lifetime").fill(typed);
    await expect(panel.field("Token lifetime")).toHaveAccessibleDescription(new RegExp(echo));
  }
  await panel.create({ lifetime: "1.5h" });
  expect((await newest(demo)).ttlSeconds).toBe(5400);
});

test("a site admin cannot choose ADMINISTRATOR, and is told why", async ({ panel, demo }) => {
  await panel.open("#/new", "siteadmin");
  await expect(panel.page.getByRole("option", { name: "ADMINISTRATOR" })).toBeDisabled();
  await expect(panel.field("Role")).toHaveAccessibleDescription(/Only an ADMINISTRATOR may/);
  await panel.field("Role").selectOption("other");
  await panel.field("Other role").fill("administrator");
  await panel.submitForm();
  await expect(panel.alert).toContainText("Only an ADMINISTRATOR may");
  expect(await demo.requests("POST", CLIENTS)).toEqual([]);
});

test("a typed role is normalised and sent, and the server decides whether it is valid", async ({
  panel,
  demo,
}) => {
  await panel.open("#/new");
  await panel.field("Role").selectOption("other");
  await panel.field("Other role").fill(" role:cost analyst ");
  await panel.submitForm({ name: "kept" });
  await expect(panel.alert).toContainText("Unknown scope role:COST_ANALYST");
  await expect(panel.field("Name")).toHaveValue("kept");
  await panel.field("Other role").fill("parker automator");
  await panel.create();
  expect((await newest(demo)).role).toBe("PARKER_AUTOMATOR");
});

test("presets fill in settings that stay editable", async ({ panel, demo }) => {
  await panel.open("#/new");
  for (const [purpose, role, methods, lifetime] of [
    ["Terraform", "OBSERVER", [METHODS[0]], "3600"],
    ["Automation that executes actions", "AUTOMATOR", METHODS, "600"],
    ["Kubecost", "ADVISOR", [METHODS[1]], "600"],
    ["Read-only script", "OBSERVER", METHODS, "600"],
    ["Kubeturbo or Prometurbo", "PROBE_ADMIN", [METHODS[1]], "600"],
  ]) {
    await panel.field(purpose).check();
    await expect(panel.field("Role")).toHaveValue(role);
    for (const method of METHODS) {
      await expect(panel.field(method)).toBeChecked({ checked: methods.includes(method) });
    }
    await expect(panel.field("Token lifetime")).toHaveValue(lifetime);
  }
  await panel.create({ lifetime: "5m" });
  expect(await newest(demo)).toMatchObject({
    role: "PROBE_ADMIN",
    methods: [POST],
    ttlSeconds: 300,
  });
});

// One warning for each field. `model/client/warning.rs` tests the others.
for (const [settings, warning] of [
  [{ name: " Nightly-Report" }, "already has this name"],
  [{ purpose: "Terraform", role: "PARKER" }, "rejects the role PARKER"],
  [{ role: "PROBE_ADMIN" }, "they need the method “Request body”"],
]) {
  test(`the form warns, and still creates: ${warning}`, async ({ panel }) => {
    await panel.open("#/new");
    await expect(panel.text(warning)).toBeHidden();
    await panel.fillForm(settings);
    await expect(panel.text(warning)).toBeVisible();
    await panel.button("Create client").click();
    await expect(panel.credentials).toBeVisible();
  });
}

test("tasks select the narrowest role, and show what else it allows", async ({ panel, demo }) => {
  await panel.open("#/new");
  await panel.button("Help me choose").click();
  await expect(panel.text("IBM's description of what each role can do")).toBeVisible();
  for (const [task, role, words] of [
    [
      "Park workloads",
      "PARKER_AUTOMATOR",
      "This role also allows: Read dashboards; Read all data.",
    ],
    ["Run plans", "AUTOMATOR", /This role also allows: .*Execute actions\./],
    [
      "Write placement policies and templates",
      "SITE_ADMIN",
      "DEPLOYER (Write placement policies and templates) and AUTOMATOR (Run plans; Park workloads)",
    ],
    ["Edit reports", "ADMINISTRATOR", "Manage licences and updates."],
  ]) {
    await panel.field(task).check();
    await expect(panel.field("Role")).toHaveValue(role);
    await expect(panel.text(words)).toBeVisible();
  }
  await panel.field("Edit reports").uncheck();
  await panel.create();
  expect((await newest(demo)).role).toBe("SITE_ADMIN");
});

test("the instance's own roles are added, and the known roles stay if that request fails", async ({
  panel,
  page,
  demo,
}) => {
  await demo.behave({ extraRoles: ["COST_ANALYST"] });
  await demo.fault({ path: "/roles", status: 500, times: 1 });
  await panel.open("#/new");
  await demo.arrival({ method: "GET", path: "/roles" });
  await expect(panel.field("Role").locator("optgroup option")).toHaveCount(13);
  await expect(panel.alert).toBeHidden();
  await page.reload();
  await expect(panel.field("Role").locator("optgroup option")).toHaveCount(14);
  await panel.create({ role: "COST_ANALYST" });
  expect((await newest(demo)).role).toBe("COST_ANALYST");
});
