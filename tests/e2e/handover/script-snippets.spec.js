// Runs the executable snippets in real shells, and against redirects and private CAs.
import { readFile, writeFile } from "node:fs/promises";
import { makeCertificate, signedBy } from "../support/certificates.js";
import { expect, test } from "../support/fixtures.js";
import { AWKWARD_ID, AWKWARD_NAME, AWKWARD_SECRET, METHODS } from "../support/panel.js";
import { output } from "../support/processes.js";
import { needs } from "../support/programs.js";
import { SCRIPTS, execute, paste } from "../support/readers.js";

/** Creates a client, and returns a function like `execute` that has its secret in the environment. */
async function createFor(panel, settings) {
  await panel.open("#/new");
  const { secret } = await panel.create(settings);
  return (program, text, env) => execute(program, text, { TURBO_CLIENT_SECRET: secret, ...env });
}

for (const [format, command] of [
  ["Python", "python3 a.py"],
  ["PowerShell", "pwsh -File a.ps1"],
]) {
  test(`${format} asks for the secret on the terminal, and does not show it`, async ({ panel }) => {
    needs(SCRIPTS[format]);
    await panel.open("#/new");
    const { id, secret } = await panel.create();
    const files = { [command.split(" ").at(-1)]: await panel.snippet(format) };
    const shown = await paste("bash", command, secret, files);
    expect(shown).toMatch(new RegExp(`Using the client ${id}[^]*licenseOwner`));
    expect(shown).not.toContain(secret);
  });
}

for (const [format, program] of Object.entries(SCRIPTS)) {
  test(`the command on screen runs ${format} with its .env`, async ({ panel, folder }) => {
    needs(program);
    await panel.open("#/new");
    await panel.create({ name: "Cost report" });
    await panel.field("Format").selectOption(format);
    for (const button of ["Download snippet", "Download .env"]) {
      const { name, text } = await panel.download(button);
      await writeFile(`${folder}/${name}`, text);
    }
    const command = await panel.field("Command").textContent();
    const shell = program === "pwsh" ? program : "bash";
    expect(await output(shell, ["-c", command], { cwd: folder })).toContain("licenseOwner");
  });
}

for (const method of METHODS) {
  for (const shell of ["bash", "zsh"]) {
    test(`curl with ${method} runs when pasted into ${shell}, and does not exit the shell`, async ({
      panel,
      demo,
    }) => {
      await demo.behave({ nextCredentials: [AWKWARD_ID, AWKWARD_SECRET] });
      await panel.open("#/new");
      await panel.create({ name: `${AWKWARD_NAME} !!`, methods: [method] });
      expect(await panel.snippet("curl")).toMatch(/^#!\/usr\/bin\/env bash\n/);
      await panel.button("Copy snippet").click();
      await expect(panel.text("Copied")).toBeVisible();
      const text = await panel.clipboard();
      const shown = await paste(shell, text, AWKWARD_SECRET);
      expect(shown).toMatch(/licenseOwner[^]*status=0 secret=\.[^]*max-redirs[^]*alive=42/);
      expect(shown).not.toContain(AWKWARD_SECRET.slice(0, 8));
      expect(await paste(shell, text, "wrong")).toMatch(/error: 401[^]*status=1 [^]*alive=42/);
    });
  }

  for (const [format, program] of Object.entries(SCRIPTS)) {
    test(`${format} with ${method} follows no redirect, and prints why a request failed`, async ({
      panel,
      demo,
      gateway,
    }) => {
      const elsewhere = await gateway(demo.origin);
      const execute = await createFor(panel, { methods: [method] });
      const script = await panel.snippet(format);
      const headers = { Location: `${elsewhere.url}/oauth2/token` };
      // curl reports a redirect and a status in its own words, and with its own exit code.
      const isCurl = format === "curl";
      const redirect = (details) =>
        isCurl ? "Maximum (0) redirects followed" : `redirect, which was not followed: ${details}`;
      for (const [fault, reason, exitCode = 1] of [
        [{ path: "/oauth2/token", status: 302, headers }, redirect(`302 ${headers.Location}`)],
        [{ path: "/oauth2/token", status: 307, headers }, redirect(307)],
        [{ path: "/licenses", status: 302, headers }, redirect(302), isCurl ? 47 : 1],
        [
          { path: "/oauth2/token", status: 401, body: '{"error": "locked out"}' },
          /401\s(.*token: )?{\s*"error": "locked out"\s*}/,
        ],
        [
          { path: "/oauth2/token", status: 200, body: "<title>Sign in</title>" },
          "contains no token",
        ],
      ]) {
        await demo.heal();
        await demo.fault(fault);
        const { code, stderr } = await execute(program, script);
        expect(stderr).toMatch(reason);
        expect(stderr).not.toContain("Traceback");
        expect(code).toBe(exitCode);
      }
      expect(elsewhere.seen).toEqual([]);
    });
  }
}

for (const method of METHODS) {
  test(`the curl snippet with ${method} is short, and gives curl no secret as an argument`, async ({
    panel,
    folder,
  }) => {
    await panel.open("#/new");
    const { secret } = await panel.create({ methods: [method] });
    const script = await panel.snippet("curl");
    expect(script.trim().split("\n").length).toBeLessThanOrEqual(15);
    const spy = `curl() { echo "$@" >>'${folder}/arguments'; command curl "$@"; }\n`;
    const { stdout } = await execute("bash", spy + script, { TURBO_CLIENT_SECRET: secret });
    expect(stdout).toContain("licenseOwner");
    const calls = (await readFile(`${folder}/arguments`, "utf8")).trim().split("\n");
    expect(calls).toEqual(Array(2).fill(expect.not.stringMatching(`${secret}|eyJ`)));
  });
}

test("PowerShell asks for JSON, and shows an XML response as text", async ({ panel, demo }) => {
  const execute = await createFor(panel);
  const body = "<licenses><owner>Zürich</owner></licenses>";
  await demo.fault({
    path: "/licenses",
    status: 200,
    body,
    headers: { "Content-Type": "application/xml" },
  });
  expect((await execute("pwsh", await panel.snippet("PowerShell"))).stdout.trim()).toBe(body);
  expect((await demo.requests("GET", "/licenses"))[0].headers.accept).toBe("application/json");
});

/** Puts the instance behind HTTPS with a private CA, and creates a client there. */
async function createBehind(ca, { panel, demo, gateway }) {
  const { port } = await gateway(demo.origin, { certificate: await signedBy(ca) });
  await demo.fault({
    path: "settings.json",
    status: 200,
    body: JSON.stringify({ instanceUrl: `https://localhost:${port}` }),
  });
  return createFor(panel);
}

for (const [format, program] of Object.entries(SCRIPTS)) {
  test(`${format} needs a private CA to be trusted, or the check to be off`, async ({
    panel,
    demo,
    gateway,
    folder,
  }) => {
    const ca = await makeCertificate();
    const file = `${folder}/ca.pem`;
    await writeFile(file, ca.pem);
    const execute = await createBehind(ca, { panel, demo, gateway });
    const script = await panel.snippet(format);
    expect((await execute(program, script)).stderr).toMatch(/certificate/i);
    expect(
      (await execute(program, script, { SSL_CERT_FILE: file, CURL_CA_BUNDLE: file })).stdout,
    ).toContain("licenseOwner");
    await panel.field("Skip certificate checks").check();
    expect((await execute(program, await panel.snippet(format))).stdout).toContain("licenseOwner");
  });
}

/** Gives an older Python the stricter defaults of 3.13. */
const AS_PYTHON_3_13 = `
import ssl
lenient = ssl.create_default_context
def strict():
    context = lenient()
    context.verify_flags |= ssl.VERIFY_X509_STRICT | ssl.VERIFY_X509_PARTIAL_CHAIN
    return context
ssl.create_default_context = strict
`;

test("Python 3.13 accepts a CA from a plain openssl req, and still verifies", async ({
  panel,
  demo,
  gateway,
  folder,
}) => {
  const [ca, stranger] = [await makeCertificate(), await makeCertificate()];
  const execute = await createBehind(ca, { panel, demo, gateway });
  const script = AS_PYTHON_3_13 + (await panel.snippet("Python"));
  const trusting = async ({ pem }, text) => {
    await writeFile(`${folder}/ca.pem`, pem);
    return execute("python3", text, { SSL_CERT_FILE: `${folder}/ca.pem` });
  };
  expect((await trusting(ca, script)).stdout).toContain("licenseOwner");
  expect((await trusting(stranger, script)).stderr).toContain("CERTIFICATE_VERIFY_FAILED");
  expect((await trusting(ca, script.replace(/^tls.verify_flags.*/m, ""))).stderr).toContain(
    "key usage",
  );
});
