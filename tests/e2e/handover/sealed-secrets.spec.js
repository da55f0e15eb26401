import { X509Certificate } from "node:crypto";
import YAML from "yaml";
import { PLAIN_HOST } from "../support/browser.js";
import { EC_KEY, makeCertificate } from "../support/certificates.js";
import { expect, test } from "../support/fixtures.js";
import { AWKWARD_ID, AWKWARD_NAME, AWKWARD_SECRET, Panel } from "../support/panel.js";
import { unseal } from "../support/readers.js";

async function createProbe(panel) {
  const credentials = await panel.create({
    name: AWKWARD_NAME,
    purpose: "Kubeturbo or Prometurbo",
  });
  await panel.field("Format").selectOption("Sealed Secret");
  return credentials;
}

test("a Sealed Secret decrypts to the exact ID and secret, and only in its own namespace", async ({
  panel,
  demo,
}) => {
  const { key, pem } = await makeCertificate(["-newkey", "rsa:4096"]);
  await demo.behave({ nextCredentials: [AWKWARD_ID, AWKWARD_SECRET] });
  await panel.open("#/new");
  await createProbe(panel);
  await expect(panel.button("Download snippet")).toBeHidden();
  // Windows PowerShell saves a command's output as UTF-16 with CRLF line endings.
  const buffer = Buffer.from(`\ufeff${pem.replaceAll("\n", "\r\n")}`, "utf16le");
  await panel
    .field("Or choose a certificate file")
    .setInputFiles({ name: "cert.pem", mimeType: "text/plain", buffer });
  const { fingerprint256, validTo } = new X509Certificate(pem);
  await expect(panel.text(fingerprint256)).toBeVisible();
  await expect(panel.credentials.locator("time")).toHaveAttribute(
    "datetime",
    new Date(validTo).toISOString().replace(".000", ""),
  );
  await panel.field("Namespace").fill("turbo");
  await panel.field("Secret name").press("End");
  await panel.field("Secret name").pressSequentially("-east");
  const text = await panel.snippet("Sealed Secret");
  const metadata = { name: "turbonomic-credentials-east", namespace: "turbo" };
  expect(YAML.parse(text)).toMatchObject({
    apiVersion: "bitnami.com/v1alpha1",
    kind: "SealedSecret",
    metadata,
    spec: { template: { metadata, type: "Opaque" } },
  });
  expect(await unseal(text, key)).toEqual({ clientid: AWKWARD_ID, clientsecret: AWKWARD_SECRET });
  await expect(unseal(text.replaceAll('"turbo"', '"other"'), key)).rejects.toThrow(
    "no key could decrypt",
  );
});

test("an unusable certificate is explained, and the secret stays", async ({ panel, demo }) => {
  const { key, pem } = await makeCertificate();
  await panel.open("#/new");
  const credentials = await createProbe(panel);
  for (const [pasted, cause] of [
    [key, "a private key"],
    [(await makeCertificate(EC_KEY)).pem, "does not have an RSA key"],
    [pem.slice(0, 500), "incomplete or damaged"],
    ["hello", "not a PEM certificate"],
    [(await makeCertificate(["-newkey", "rsa:512"])).pem, "may be too short"],
  ]) {
    await panel.field("Sealing certificate").fill(pasted);
    await expect(panel.alert).toContainText(cause);
    await expect(panel.button("Copy snippet")).toBeHidden();
  }
  await demo.behave({ clockOffsetSeconds: 3 * 86_400 });
  await panel.button("Test credentials").click();
  await expect(panel.text("returned 200")).toBeVisible();
  await panel.field("Sealing certificate").fill(pem);
  await expect(panel.alert).toContainText("This certificate expired");
  expect(await panel.shownCredentials()).toEqual(credentials);
});

test("on plain HTTP, a message explains why sealing is unavailable", async ({ page, demo }) => {
  const panel = new Panel(page, demo.url.replace("127.0.0.1", PLAIN_HOST));
  await panel.goto("#/new");
  await panel.signIn();
  await createProbe(panel);
  await expect(panel.alert).toContainText("plain HTTP");
});
