// The ZIP is safe to unpack anywhere, and "Done" waits for a good one.
import { readFile, writeFile } from "node:fs/promises";
import { parse } from "csv-parse/sync";
import { makeCertificate } from "../support/certificates.js";
import { expect, test } from "../support/fixtures.js";
import { FORMATS } from "../support/panel.js";
import { output } from "../support/processes.js";

test("a ZIP of every format, unpacked in a Git repository, stages no secret", async ({
  panel,
  demo,
  folder,
}) => {
  await demo.only([]);
  await panel.open("#/import");
  await panel.chooseCertificates({ "east.pem": (await makeCertificate()).pem });
  const rows = FORMATS.map((format, index) => `n${index},probe,${format},east,s${index}`);
  const alike = [
    "vault,probe,Secret store,,v",
    "vault-store,probe,JSON",
    "api,probe,curl",
    "api-v2,probe,curl",
  ];
  await panel.chooseFile(["name,purpose,format,cluster,secretName", ...rows, ...alike].join("\n"));
  await expect(panel.button("Create 15")).toBeVisible();
  await panel.button("Apply plan").click();
  const git = (...args) => output("git", args, { cwd: folder });
  await git("init");
  await writeFile(`${folder}/.gitignore`, "ours\n");
  await output("unzip", ["-qo", (await panel.download("Download all")).path, "-d", folder]);
  await git("add", "-A");
  const staged = await git("diff", "--cached", "--text");
  expect(await git("show", ":.gitignore")).toBe("ours\n");
  expect((await git("ls-files")).trim().split("\n")).toEqual(
    expect.arrayContaining([
      "east/turbonomic/s7.sealed.yaml",
      "east/turbonomic-n5.tf",
      "turbonomic-api.sh",
      "index.csv",
    ]),
  );
  const index = parse(await readFile(`${folder}/index.csv`), { bom: true, columns: true });
  for (const { id, secret } of await demo.clients()) {
    const spellings = [
      secret,
      btoa(secret),
      encodeURIComponent(secret),
      Buffer.from(secret).toString("hex"),
    ];
    const isIn = (text) => spellings.some((spelling) => text.includes(spelling));
    const { file, protection } = index.find(({ clientId }) => clientId === id);
    expect([isIn(staged), isIn(await readFile(`${folder}/${file}`, "utf8"))]).toEqual([
      false,
      protection !== "sealed",
    ]);
  }
});

test("Done waits while the ZIP has failed or is out of date", async ({ panel, page }) => {
  await panel.open("#/new");
  await panel.create({ purpose: "Kubeturbo or Prometurbo" });
  await panel.field("I have saved the secret").check();
  await panel.download("Download with rollout script");
  await panel.field("Namespace").fill("other");
  await expect(panel.alert).toContainText("out of date");
  await expect(panel.button("Done")).toBeDisabled();
  await panel.download("Download with rollout script");
  await expect(panel.button("Done")).toBeEnabled();
  await page.evaluate(() => {
    URL.createObjectURL = () => {
      throw new Error("Out of memory");
    };
  });
  await panel.button("Download with rollout script").click();
  await expect(panel.alert).toContainText("Nothing was downloaded");
  await expect(panel.button("Done")).toBeDisabled();
});

for (const width of [1024, 1920]) {
  test(`at ${width} px, the ID and a revealed secret can be read whole`, async ({
    panel,
    page,
  }) => {
    await page.setViewportSize({ width, height: 768 });
    await panel.open("#/new");
    const { secret } = await panel.create();
    await panel.button("Reveal secret").click();
    for (const shown of [panel.field("Client ID"), page.getByText(secret, { exact: true })]) {
      await expect(shown).toBeInViewport({ ratio: 1 });
      expect(await shown.evaluate((own) => own.scrollWidth - own.clientWidth)).toBe(0);
    }
  });
}
