// The snippets that run, in the terminals and networks that they meet.
import { writeFile } from "node:fs/promises";
import { makeCertificate, signedBy } from "./support/certificates.js";
import { expect, test } from "./support/fixtures.js";
import { AWKWARD_ID, AWKWARD_NAME, AWKWARD_SECRET, METHODS } from "./support/panel.js";
import { execute, paste } from "./support/readers.js";

const SCRIPTS = { curl: "bash", Python: "python3" };

for (const method of METHODS) {
  for (const shell of ["bash", "zsh"]) {
    test(`curl with ${method} runs when pasted into ${shell}, and leaves it alive`, async ({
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
      expect(await paste(shell, text)).toMatch(/licenseOwner[^]*status=0 secret=\. alive=42/);
      await demo.only([]);
      expect(await paste(shell, text)).toMatch(/answered 401[^]*status=1 secret=\. alive=42/);
    });
  }

  test(`with ${method}, a redirect is not followed, and a refusal gives its reason`, async ({
    panel,
    demo,
    gateway,
  }) => {
    const elsewhere = await gateway(demo.origin);
    await panel.open("#/new");
    await panel.create({ methods: [method] });
    const headers = { Location: `${elsewhere.url}/oauth2/token` };
    for (const [fault, reason] of [
      [
        { path: "/oauth2/token", status: 302, headers },
        `redirect, which was not followed: 302 ${headers.Location}`,
      ],
      [{ path: "/oauth2/token", status: 307, headers }, "redirect, which was not followed: 307"],
      [{ path: "/licenses", status: 302, headers }, "redirect, which was not followed: 302"],
      [
        { path: "/oauth2/token", status: 401, body: '{"error": "locked out"}' },
        '401 {"error": "locked out"}',
      ],
      [{ path: "/oauth2/token", status: 200, body: "<title>Sign in</title>" }, "holds no token"],
    ]) {
      await demo.heal();
      await demo.fault(fault);
      for (const [format, program] of Object.entries(SCRIPTS)) {
        const { code, stderr } = await execute(program, await panel.snippet(format));
        expect([code, stderr], format).toEqual([1, expect.stringContaining(reason)]);
        expect(stderr).not.toContain("Traceback");
      }
    }
    expect(elsewhere.seen).toEqual([]);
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
  const { port } = await gateway(demo.origin, { certificate: await signedBy(ca) });
  await demo.fault({
    path: "settings.json",
    status: 200,
    body: JSON.stringify({ instanceUrl: `https://localhost:${port}` }),
  });
  await panel.open("#/new");
  await panel.create();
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
