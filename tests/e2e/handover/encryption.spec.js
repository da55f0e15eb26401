// "Encrypt for a colleague", checked with the real age.
import { copyFile, mkdir, readFile } from "node:fs/promises";
import { decrypt, makeKey } from "../support/age.js";
import { PLAIN_HOST } from "../support/browser.js";
import { expect, test } from "../support/fixtures.js";
import { Panel } from "../support/panel.js";
import { output } from "../support/processes.js";
import { needsReleaseBuild } from "../support/programs.js";
import { unzip } from "../support/zip.js";

const MODULE = { method: "GET", path: "/encryption-" };
const BUTTONS = ["Copy client secret", "Copy snippet", "Download snippet"];

test.beforeEach(needsReleaseBuild);

for (const kinds of [
  ["ed25519", "rsa"],
  ["age", "ed25519"],
  ["pq", "pq"],
]) {
  test(`a request for read-only credentials is encrypted for ${kinds.join(" and ")} in seven actions`, async ({
    panel,
    demo,
    folder,
  }) => {
    const [first, second, stranger] = await Promise.all(
      [...kinds, kinds[0]].map((kind) => makeKey(folder, kind)),
    );
    await panel.open();
    await panel.link("New client").click();
    const { secret } = await panel.create({ purpose: "Read-only script", name: "for-finance" });
    expect(await demo.requests(MODULE.method, MODULE.path)).toEqual([]);
    await panel.encryptFor("# Finance", first.key, "", second.key);
    const text = await panel.copied("Copy snippet");
    expect(text).toMatch(/^-----BEGIN AGE ENCRYPTED FILE-----\n/);
    for (const colleague of [first, second]) {
      await expect(panel.text(colleague.fingerprint)).toBeVisible();
      expect(await decrypt(text, colleague)).toContain(`TURBO_CLIENT_SECRET=${secret}`);
    }
    await expect(panel.field("Decryption command")).toHaveCount(new Set(kinds).size);
    await expect(decrypt(text, stranger)).rejects.toThrow("no identity matched");
    expect(await decrypt(await panel.copied("Copy client secret"), first)).toBe(secret);
  });
}

test("the command on screen opens a plan's ZIP, and each row's secret is encrypted", async ({
  panel,
  demo,
  folder,
}) => {
  const colleague = await makeKey(folder, "ed25519");
  await demo.only([]);
  await panel.open("#/import");
  await panel.planProbes(1);
  await panel.button("Apply plan").click();
  await panel.encryptFor(colleague.key);
  const [{ secret }] = await demo.clients();
  expect(await decrypt(await panel.copied("Copy secret of probe-0"), colleague)).toBe(secret);
  await panel.field("Show the secrets").check();
  await expect(panel.secrets).not.toContainText(secret);
  const { name, path } = await panel.download("Download all");
  await mkdir(`${folder}/.ssh`);
  await copyFile(colleague.path, `${folder}/.ssh/id_ed25519`);
  await copyFile(path, `${folder}/${name}`);
  const command = await panel.field("Decryption command").textContent();
  await output("bash", ["-c", command], { cwd: folder, env: { HOME: folder } });
  const files = await unzip(`${folder}/${name.replace(/\.age$/, "")}`);
  expect(files["unencrypted/c0/turbonomic/turbonomic-credentials.yaml"]).toContain(btoa(secret));
});

test("nothing is copied or downloaded until the code has loaded and a key is usable", async ({
  panel,
  demo,
  folder,
}) => {
  const [good, ecdsa, pq] = await Promise.all(
    ["ed25519", "ecdsa", "pq"].map((kind) => makeKey(folder, kind)),
  );
  await panel.open("#/new");
  const { secret } = await panel.create();
  await panel.field("Format").selectOption("JSON");
  await panel.button("Reveal secret").click();
  const expectBlocked = async (reason) => {
    await expect(panel.alert).toContainText(reason);
    for (const name of BUTTONS) await expect(panel.button(name)).toBeDisabled();
    expect(await panel.credentials.innerHTML()).not.toContain(secret);
    await expect(panel.field("Client secret")).toBeHidden();
  };
  await demo.fault({ ...MODULE, status: 404 });
  await panel.encryptFor(good.key);
  await expectBlocked("could not be loaded");
  await demo.heal();
  await panel.field("Encrypt for a colleague").uncheck();
  for (const [keys, reason] of [
    [[good.key, await readFile(good.path, "utf8")], "This is a private key"],
    [[good.key.slice(0, 50)], "None of these keys"],
    [[good.key, pq.key], "post-quantum"],
  ]) {
    await panel.encryptFor(...keys);
    await expectBlocked(reason);
  }
  await panel.encryptFor(ecdsa.key, good.key);
  await expect(panel.text("age cannot use the ecdsa-sha2-nistp256 key on line 1")).toBeVisible();
  const { name, text } = await panel.download("Download snippet");
  expect([name, JSON.parse(await decrypt(text, good)).clientSecret]).toEqual([
    "turbonomic-new-client.json.age",
    secret,
  ]);
});

test("on plain HTTP, a client's page encrypts a pasted secret", async ({ page, demo, folder }) => {
  const colleague = await makeKey(folder, "rsa");
  const { id, secret } = await demo.add({});
  const panel = new Panel(page, demo.url.replace("127.0.0.1", PLAIN_HOST));
  await panel.goto(`#/clients/${id}`);
  await panel.signIn();
  await panel.pasteSecret(secret);
  await panel.encryptFor(colleague.key);
  await expect(panel.text(colleague.fingerprint)).toBeVisible();
  const env = await panel.download("Download snippet");
  expect(await decrypt(env.text, colleague)).toContain(secret);
  await panel.field("Format").selectOption("Python");
  const script = await panel.download("Download snippet");
  await expect(panel.field("Decryption command")).toContainText([env.name, script.name]);
});

test("a ZIP for another key is out of date", async ({ panel, folder }) => {
  const [first, second] = await Promise.all(["age", "age"].map((kind) => makeKey(folder, kind)));
  await panel.open("#/import");
  await panel.planProbes(1);
  await panel.button("Apply plan").click();
  await panel.encryptFor(first.key);
  await panel.download("Download all");
  await panel.field("Public keys").fill(second.key);
  await expect(panel.alert).toContainText("Your last download is out of date");
});
