// Snippets are taken from the panel, and given to the programs that they are for.
import { mkdir, readdir, writeFile } from "node:fs/promises";
import YAML from "yaml";
import { POST } from "./support/demo.js";
import { expect, test } from "./support/fixtures.js";
import { AWKWARD_ID, AWKWARD_NAME, AWKWARD_SECRET, METHODS } from "./support/panel.js";
import { output, run, validateManifests } from "./support/processes.js";

const SCRIPTS = { curl: "bash", Python: "python3" };
const fromBase64 = (text) => Buffer.from(text, "base64").toString();

/** Runs the text as a file in an empty folder, which a name that ran as code would not leave empty. */
async function execute(program, text, env) {
  const cwd = test.info().outputPath("run");
  await mkdir(cwd, { recursive: true });
  await writeFile(`${cwd}/snippet`, text);
  const result = await run(program, ["snippet"], { cwd, env });
  expect(await readdir(cwd)).toEqual(["snippet"]);
  return result;
}

async function createAwkward(panel, demo, settings) {
  await demo.behave({ nextCredentials: [AWKWARD_ID, AWKWARD_SECRET] });
  await panel.open("#/new");
  await panel.create({ name: AWKWARD_NAME, ...settings });
}

for (const method of METHODS) {
  test(`curl and Python get a token and a reply with ${method}`, async ({ panel, demo }) => {
    await createAwkward(panel, demo, { methods: [method], role: "ADVISOR" });
    for (const [format, program] of Object.entries(SCRIPTS)) {
      const result = await execute(program, await panel.snippet(format));
      expect(result).toEqual({
        code: 0,
        stderr: "",
        stdout: expect.stringContaining("licenseOwner"),
      });
    }
  });
}

test("one client's snippets read the secret from the environment", async ({ panel, demo }) => {
  await demo.only([{ id: AWKWARD_ID, secret: AWKWARD_SECRET, name: AWKWARD_NAME }]);
  await panel.open();
  await panel.names.click();
  for (const [format, program] of Object.entries(SCRIPTS)) {
    const text = await panel.snippet(format);
    const withSecret = (TURBO_CLIENT_SECRET) => execute(program, text, { TURBO_CLIENT_SECRET });
    expect((await withSecret(AWKWARD_SECRET)).stdout).toContain("licenseOwner");
    expect((await withSecret(undefined)).stderr).toContain("TURBO_CLIENT_SECRET");
    expect(await withSecret("wrong")).not.toMatchObject({ code: 0 });
  }
  const secret = await panel.snippet("Kubernetes Secret");
  await validateManifests(secret);
  expect(YAML.parse(secret).stringData.clientsecret).toBe("PASTE_THE_CLIENT_SECRET_HERE");
});

test(".env can be sourced, and JSON parsed", async ({ panel, demo }) => {
  await createAwkward(panel, demo);
  const print =
    'printf "%s\\n" "$TURBO_HOSTNAME" "$TURBO_CLIENT_ID" "$TURBO_CLIENT_SECRET" "$TURBO_ROLE"';
  const { stdout } = await execute("sh", (await panel.snippet(".env")) + print);
  expect(stdout.split("\n")).toEqual([
    new URL(demo.url).host,
    AWKWARD_ID,
    AWKWARD_SECRET,
    "OBSERVER",
    "",
  ]);
  expect(JSON.parse(await panel.snippet("JSON"))).toMatchObject({
    clientName: (await demo.clients()).at(-1).name,
    clientId: AWKWARD_ID,
    clientSecret: AWKWARD_SECRET,
    scope: "role:OBSERVER",
    tokenUrl: `${demo.origin}/oauth2/token`,
  });
});

test("the Secret comes first for a probe, is valid, and decodes exactly", async ({
  panel,
  demo,
}) => {
  await createAwkward(panel, demo, { purpose: "Kubeturbo or Prometurbo" });
  await expect(panel.field("Format")).toHaveValue("Kubernetes Secret");
  await panel.field("Namespace").fill("a_b");
  await expect(panel.alert).toContainText("letters, digits and hyphens");
  await expect(panel.button("Copy snippet")).toBeHidden();
  await panel.field("Namespace").fill(" True ");
  const text = await panel.snippet("Kubernetes Secret");
  await validateManifests(text);
  const { metadata, data } = YAML.parse(text);
  expect(metadata).toEqual({ name: "turbonomic-credentials", namespace: "true" });
  expect([data.clientid, data.clientsecret].map(fromBase64)).toEqual([AWKWARD_ID, AWKWARD_SECRET]);

  const { createSecret, clientId, clientSecret } = YAML.parse(
    await panel.snippet("Helm values"),
  ).restAPIConfig;
  expect([createSecret, fromBase64(clientId), fromBase64(clientSecret)]).toEqual([
    true,
    AWKWARD_ID,
    AWKWARD_SECRET,
  ]);
});

/** The parser keeps a literal as it was written. This reads it as HCL's specification says. */
function evaluateHcl(literal) {
  expect(literal).not.toMatch(/(?<!\$)\$\{|(?<!%)%\{/);
  return JSON.parse(literal.replaceAll("$${", "${").replaceAll("%%{", "%{"));
}

test("Terraform parses, with the secret in a sensitive variable", async ({ panel, demo }) => {
  await createAwkward(panel, demo, { purpose: "Terraform" });
  await expect(panel.field("Format")).toHaveValue("Terraform");
  const parse = "import hcl2, json, sys; json.dump(hcl2.loads(sys.stdin.read()), sys.stdout)";
  const parsed = JSON.parse(
    await output("python3", ["-c", parse], { input: await panel.snippet("Terraform") }),
  );
  const [variable, provider] = [parsed.variable, parsed.provider].map(
    ([block]) => Object.values(block)[0],
  );
  expect(variable.sensitive).toBe(true);
  expect(provider.client_secret).toContain("var.turbonomic_client_secret");
  expect(
    [variable.default, provider.client_id, provider.hostname, provider.role].map(evaluateHcl),
  ).toEqual([AWKWARD_SECRET, AWKWARD_ID, new URL(demo.url).host, "OBSERVER"]);
});

test("every format is masked on screen, whole in the copy, and checks certificates", async ({
  panel,
}) => {
  await panel.open("#/new");
  const { secret } = await panel.create();
  const formats = await panel.field("Format").getByRole("option").allTextContents();
  expect(formats).toEqual([
    "curl",
    "PowerShell",
    "Python",
    "Kubernetes Secret",
    "Helm values",
    "Terraform",
    ".env",
    "JSON",
  ]);
  const whole = new RegExp(`${secret}|${btoa(secret).replaceAll("+", "\\+")}`);
  const unchecked = /insecure|SkipCertificateCheck|CERT_NONE|skipverify/;
  for (const format of formats) {
    const file = await panel.snippet(format);
    expect(file).toMatch(whole);
    expect(file).not.toMatch(unchecked);
    await expect(panel.field("Snippet")).not.toContainText(whole);
    await panel.button("Copy snippet").click();
    await expect.poll(panel.clipboard).toBe(file.replace("\ufeff", ""));
  }
  for (const format of ["curl", "PowerShell", "Python", "Terraform"]) {
    await panel.field("Format").selectOption(format);
    await panel.field("Skip certificate checks").check();
    await expect(panel.field("Snippet")).toContainText(unchecked);
  }
});

test("a format that cannot work for the client says why", async ({ panel, demo }) => {
  const client = await demo.add({ role: "PARKER", methods: [POST] });
  await panel.open(`#/clients/${client.id}`);
  for (const [format, reason] of [
    ["Helm values", /need the role PROBE_ADMIN/],
    ["Terraform", /rejects the role PARKER/],
    ["curl", ""],
  ]) {
    await panel.field("Format").selectOption(format);
    await expect(panel.field("Format")).toHaveAccessibleDescription(reason);
  }
});
