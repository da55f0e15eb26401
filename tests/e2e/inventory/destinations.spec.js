// Where the inventory says that a secret went, and what the next client inherits.
import { parse } from "csv-parse/sync";
import { expect, test } from "../support/fixtures.js";
import { probeClient, probeReport } from "../support/probes.js";
import { unzip } from "../support/zip.js";

const downloadZip = async (panel) =>
  unzip((await panel.download("Download with rollout script")).path);

const destination = (panel) => panel.page.locator("dt:text-is('Destination') + dd");

async function createProbe(panel) {
  await panel.open("#/new");
  await panel.create({ purpose: "Kubeturbo or Prometurbo", name: "probe" });
  await panel.field("Namespace").fill("chosen");
}

test("a revoked probe's script has its Secret and its old ID, even after a reload", async ({
  panel,
  page,
  demo,
}) => {
  const [seen, unseen] = await demo.only([probeClient("seen"), probeClient("unseen")]);
  await panel.open("#/probes");
  await panel.chooseReport(
    probeReport([{ context: "west", namespace: "turbo", secretName: "own", clientId: seen.id }]),
  );
  await expect(panel.text("1 cluster was checked")).toBeVisible();
  for (const [old, place] of [
    [seen, { cluster: "west", namespace: "turbo", secretName: "own" }],
    [unseen, { cluster: "", namespace: "turbonomic", secretName: "turbonomic-credentials" }],
  ]) {
    await panel.goto(`#/clients/${old.id}`);
    await panel.button("Revoke and replace").click();
    await panel.confirmDelete(old.name);
    await expect(panel.heading("New client")).toBeVisible();
    await page.reload();
    await panel.button("Create client").click();
    const files = await downloadZip(panel);
    const index = parse(files["index.csv"], { bom: true, columns: true });
    expect(index).toMatchObject([{ ...place, replaces: old.id }]);
    expect(files["rollout.sh"]).toContain(`\nclient '${Object.values(place).join("' '")}' `);
    expect(files["rollout.sh"]).toContain(`\ndeleted '${old.id}'\n`);
    await panel.done();
  }
});

for (const [how, take] of Object.entries({
  copied: (panel) => panel.copied("Copy snippet"),
  downloaded: (panel) => panel.download("Download snippet"),
  zipped: downloadZip,
})) {
  test(`the destination is the Secret that was ${how}, whatever is tried afterwards`, async ({
    panel,
  }) => {
    await createProbe(panel);
    await take(panel);
    await panel.field("Namespace").fill("unused");
    await panel.field("Format").selectOption("Python");
    await panel.download("Download .env");
    await panel.done();
    await panel.link("probe").click();
    await expect(destination(panel)).toHaveText(
      "chosen/turbonomic-credentials · Kubernetes Secret",
    );
  });
}

test("a download is the destination even if the user never chooses Done", async ({
  panel,
  page,
  demo,
}) => {
  await createProbe(panel);
  await downloadZip(panel);
  page.on("dialog", (dialog) => dialog.accept());
  await page.reload();
  await panel.goto(`#/clients/${(await demo.clients()).at(-1).id}`);
  await expect(destination(panel)).toHaveText("chosen/turbonomic-credentials · Kubernetes Secret");
  await expect(panel.text("Secret not saved")).toBeVisible();
});
