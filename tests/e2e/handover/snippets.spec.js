// Downloads each snippet, and passes it to the real program that it is meant for.
import YAML from "yaml";
import { exposeWasmMemory } from "../support/browser.js";
import { POST } from "../support/demo.js";
import { expect, test } from "../support/fixtures.js";
import { AWKWARD_ID, AWKWARD_NAME, AWKWARD_SECRET, FORMATS, METHODS } from "../support/panel.js";
import { output, validateManifests } from "../support/processes.js";
import { SCRIPTS, execute, readEnv, terraform } from "../support/readers.js";
import { unzip } from "../support/zip.js";

const fromBase64 = (text) => Buffer.from(text, "base64").toString();

async function createAwkward(panel, demo, settings) {
  await demo.behave({ nextCredentials: [AWKWARD_ID, AWKWARD_SECRET] });
  await panel.open("#/new");
  await panel.create({ name: AWKWARD_NAME, ...settings });
}

for (const [format, program] of Object.entries(SCRIPTS)) {
  for (const method of METHODS) {
    test(`${format} gets a token and calls the API with ${method}`, async ({ panel, demo }) => {
      await createAwkward(panel, demo, { methods: [method], role: "ADVISOR" });
      const result = await execute(program, await panel.snippet(format), {
        TURBO_CLIENT_SECRET: AWKWARD_SECRET,
      });
      expect(result).toEqual({
        code: 0,
        stderr: `Using the client ${AWKWARD_ID}\n`,
        stdout: expect.stringContaining("licenseOwner"),
      });
    });
  }

  test(`on a client's page, ${format} reads the secret and a new ID from the environment`, async ({
    panel,
    demo,
  }) => {
    await demo.only([{ id: AWKWARD_ID, secret: AWKWARD_SECRET, name: AWKWARD_NAME }]);
    await panel.open();
    await panel.names.click();
    const text = await panel.snippet(format);
    const withSecret = (TURBO_CLIENT_SECRET) => execute(program, text, { TURBO_CLIENT_SECRET });
    expect((await withSecret(AWKWARD_SECRET)).stdout).toContain("licenseOwner");
    expect((await withSecret(undefined)).stderr).toContain("TURBO_CLIENT_SECRET");
    expect(await withSecret("wrong")).not.toMatchObject({ code: 0 });
    const { id, secret } = await demo.add({});
    const rotated = await execute(program, text, {
      TURBO_CLIENT_ID: id,
      TURBO_CLIENT_SECRET: secret,
    });
    expect(rotated.stdout).toContain("licenseOwner");
    expect(rotated.stderr).toContain(`Using the client ${id}`);
  });
}

test("on a client's page, data needs the right secret, which is not stored", async ({
  panel,
  page,
  demo,
}) => {
  await page.addInitScript(exposeWasmMemory);
  const { id, secret } = await demo.add({ role: "PROBE_ADMIN", methods: [POST] });
  await panel.open(`#/clients/${id}`);
  const formats = panel.field("Format").getByRole("option");
  await panel.field("Client secret").fill("wrong secret");
  await expect(panel.alert).toContainText("No token");
  await expect(formats).toHaveText(["curl", "PowerShell", "Python", "Terraform"]);
  await panel.pasteSecret(` ${secret}\u200b`);
  const { "rollout.sh": script, ...files } = await unzip(
    (await panel.download("Download with rollout script")).path,
  );
  expect(script).toContain(id);
  const manifest = Object.entries(files).find(([path]) => path.endsWith(".yaml"))[1];
  expect(fromBase64(YAML.parse(manifest).data.clientsecret)).toBe(secret);
  await expect(panel.text("turbonomic/turbonomic-credentials · Kubernetes Secret")).toBeVisible();
  const settings = [];
  for (const name of ["token URL", "ID", "scope", "method"])
    settings.push(await panel.copied(`Copy ${name}`));
  expect(settings).toEqual([`${demo.origin}/oauth2/token`, id, "role:PROBE_ADMIN", POST]);
  await panel.link("Clients").click();
  expect(await panel.everything()).not.toContain(secret);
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

test("the Kubernetes Secret is the default for a probe, is valid, and decodes exactly", async ({
  panel,
  demo,
}) => {
  await createAwkward(panel, demo, { purpose: "Kubeturbo or Prometurbo" });
  await expect(panel.field("Format")).toHaveValue("Kubernetes Secret");
  await panel.field("Namespace").fill("a_b");
  await expect(panel.alert).toContainText("letters, digits and hyphens");
  await expect(panel.button("Copy snippet")).toBeHidden();
  await panel.field("Namespace").fill(" True ");
  await panel.field("Secret name").fill(" East.Probe ");
  await expect(panel.field("Command")).toContainText(/^kubectl create -f \S+\.yaml$/);
  const text = await panel.snippet("Kubernetes Secret");
  await validateManifests(text);
  const { metadata, data } = YAML.parse(text);
  expect(metadata).toEqual({ name: "east.probe", namespace: "true" });
  expect([data.clientid, data.clientsecret].map(fromBase64)).toEqual([AWKWARD_ID, AWKWARD_SECRET]);

  const { createSecret, clientId, clientSecret, turbonomicCredentialsSecretName } = YAML.parse(
    await panel.snippet("Helm values"),
  ).restAPIConfig;
  expect(turbonomicCredentialsSecretName).toBeUndefined();
  expect([createSecret, fromBase64(clientId), fromBase64(clientSecret)]).toEqual([
    true,
    AWKWARD_ID,
    AWKWARD_SECRET,
  ]);
});

/** Decodes a string literal as the HCL specification says, because the parser leaves it escaped. */
function evaluateHcl(literal) {
  expect(literal).not.toMatch(/(?<!\$)\$\{|(?<!%)%\{/);
  return JSON.parse(literal.replaceAll("$${", "${").replaceAll("%%{", "%{"));
}

test("Terraform parses, and leaves the credentials to the environment", async ({ panel, demo }) => {
  await createAwkward(panel, demo, { purpose: "Terraform" });
  await expect(panel.field("Format")).toHaveValue("Terraform");
  const parse = "import hcl2, json, sys; json.dump(hcl2.loads(sys.stdin.read()), sys.stdout)";
  const parsed = JSON.parse(
    await output("python3", ["-c", parse], { input: await panel.snippet("Terraform") }),
  );
  const { hostname, role, ...others } = Object.values(parsed.provider[0])[0];
  expect([hostname, role].map(evaluateHcl)).toEqual([new URL(demo.url).host, "OBSERVER"]);
  expect(Object.keys(others).filter((key) => key.startsWith("client"))).toEqual([]);
});

test("every format is masked on screen, complete when copied, and checks certificates", async ({
  panel,
}) => {
  await panel.open("#/new");
  const { secret } = await panel.create();
  const formats = await panel.field("Format").getByRole("option").allTextContents();
  expect(formats).toEqual(FORMATS);
  const whole = new RegExp(`${secret}|${btoa(secret).replaceAll("+", "\\+")}`);
  const unchecked = /--insecure|insecureClient: true|SkipCertificateCheck|CERT_NONE|skipverify/;
  for (const format of formats.filter((format) => format !== "Sealed Secret")) {
    const file = await panel.snippet(format);
    expect(whole.test(file), format).toBe(!(format in SCRIPTS || format === "Terraform"));
    expect(file).not.toMatch(unchecked);
    await expect(panel.field("Snippet")).not.toContainText(whole);
    await panel.button("Copy snippet").click();
    await expect.poll(panel.clipboard).toBe(file.replace(/^\ufeff|^#!.*bash\n/, ""));
  }
  for (const format of ["curl", "PowerShell", "Python", "Terraform", "Kubecost values"]) {
    await panel.field("Format").selectOption(format);
    await panel.field("Skip certificate checks").check();
    await expect(panel.field("Snippet")).toContainText(unchecked);
  }
});

test("a format that cannot work for the client says why", async ({ panel, demo }) => {
  const client = await demo.add({ role: "PARKER", methods: [POST] });
  await panel.open(`#/clients/${client.id}`);
  await panel.pasteSecret(client.secret);
  for (const [format, reason] of [
    ["Helm values", /need the role PROBE_ADMIN/],
    ["Terraform", /rejects the role PARKER/],
    ["curl", ""],
  ]) {
    await panel.field("Format").selectOption(format);
    await expect(panel.field("Format")).toHaveAccessibleDescription(reason);
  }
});

test("Helm values name their chart, and warn on an instance before 8.20.1", async ({
  panel,
  page,
  demo,
}) => {
  const client = await demo.add({ role: "PROBE_ADMIN", methods: [POST] });
  await panel.open(`#/clients/${client.id}`);
  for (const [version, warning] of [
    ["8.20.0", /Use “Kubernetes Secret” instead.*before 8.20.1/],
    ["8.20.1", ""],
  ]) {
    await demo.behave({ version });
    await page.reload();
    await expect(panel.text(`Turbonomic ${version}`)).toBeAttached();
    await panel.pasteSecret(client.secret);
    expect(await panel.snippet("Helm values")).toContain("For Kubeturbo chart 8.20.1 or later");
    await expect(panel.field("Format")).toHaveAccessibleDescription(warning);
  }
});

test("Kubecost values are the default for Kubecost, and not encoded", async ({ panel, demo }) => {
  await createAwkward(panel, demo, { purpose: "Kubecost" });
  await expect(panel.field("Format")).toHaveValue("Kubecost values");
  await expect(panel.field("Format")).toHaveAccessibleDescription(/cannot use this secret/);
  await expect(
    panel.text(/2.5 to 2.8, use cost-analyzer.*deployMethod=statefulset.*2.4 ignores/),
  ).toBeVisible();
  expect(YAML.parse(await panel.snippet("Kubecost values")).global.integrations.turbonomic).toEqual(
    {
      enabled: true,
      clientId: AWKWARD_ID,
      clientSecret: AWKWARD_SECRET,
      role: "ADVISOR",
      host: demo.origin,
      insecureClient: false,
    },
  );
});

test("Terraform loads the file beside a module that declares another provider", async ({
  panel,
  demo,
}) => {
  await createAwkward(panel, demo, { purpose: "Terraform" });
  const module = (entry) =>
    `terraform {\n  required_providers {\n    random = { source = "hashicorp/random" }\n${entry}\n  }\n}\n`;
  const file = await panel.snippet("Terraform");
  expect(file).toMatch(/^#.*terraform apply can resize machines/m);
  const entry = file.match(/^#(\s+turbonomic = .*)/m)[1];
  const merged = await terraform(
    "merged",
    { "main.tf": module(entry), "client.tf": file },
    "providers",
  );
  expect(merged).toMatch(/ibm\/turbonomic/);
  expect(merged).toMatch(/hashicorp\/random/);
  expect(merged).not.toContain("Error");

  await panel.field("Declare the provider").check();
  const declaring = { "client.tf": await panel.snippet("Terraform") };
  expect(await terraform("alone", declaring, "providers")).toMatch(/ibm\/turbonomic/);
  expect(await terraform("twice", { ...declaring, "main.tf": module("") }, "providers")).toContain(
    "Duplicate required providers",
  );
});

for (const secret of ["Abc~123", "Abc'123", "~a #b", 'a"$b`c\\n', "é ’!"]) {
  test(`a shell, python-dotenv and Node read the same from .env: ${secret}`, async ({
    panel,
    demo,
  }) => {
    await demo.behave({ nextCredentials: ["id", secret] });
    await panel.open("#/new");
    await panel.create({ name: AWKWARD_NAME });
    expect(await readEnv(await panel.snippet(".env"))).toEqual({
      shell: secret,
      dotenv: secret,
      node: secret,
    });
    await expect(panel.field("Format")).toHaveAccessibleDescription("");
  });
}

test("if no quoting works for every parser, .env says that it is only for a shell", async ({
  panel,
  demo,
}) => {
  await createAwkward(panel, demo);
  expect(await panel.snippet(".env")).toContain("# Load this file only with a shell");
  await expect(panel.field("Format")).toHaveAccessibleDescription(/only with a shell/);
});
