// Importing a file that gives each secret's destination and rotation period.
import { X509Certificate } from "node:crypto";
import { parse } from "csv-parse/sync";
import YAML from "yaml";
import { makeCertificate } from "../support/certificates.js";
import { expect, test } from "../support/fixtures.js";
import { unseal } from "../support/readers.js";

const HEADER = "name,purpose,cluster,namespace,secretName,format,rotateAfter";
const DAY = 86_400;
const TEN_YEARS = ["-newkey", "rsa:2048", "-days", "3650"];
const rowsOf = (csv) => parse(csv, { bom: true, columns: true });

async function openWith(panel, demo, rows) {
  await demo.only([]);
  await panel.open("#/import");
  await panel.chooseFile([HEADER, ...rows].join("\n"));
}

test("sixty probes in forty clusters are created, and rotated a year later in six actions", async ({
  panel,
  page,
  demo,
}) => {
  test.setTimeout(300_000);
  const clusters = Array.from({ length: 40 }, (_, index) => `site-${index}`);
  const pairs = {};
  for (const cluster of clusters) pairs[cluster] = await makeCertificate(TEN_YEARS);
  const certificates = Object.fromEntries(
    clusters.map((cluster) => [`${cluster}.pem`, pairs[cluster].pem]),
  );
  const file = [
    HEADER,
    ...clusters.map(
      (cluster) => `kubeturbo-${cluster},probe,${cluster},turbo,,Sealed Secret,1 year`,
    ),
    ...clusters
      .slice(20)
      .map(
        (cluster) =>
          `prometurbo-${cluster},probe,${cluster.toUpperCase()},turbo,prom,sealed secret,365d`,
      ),
    "sizing,terraform,,,,,6 months",
  ].join("\n");
  const sixActions = async (action) => {
    await panel.chooseFile(file);
    await panel.chooseCertificates(certificates);
    await expect(panel.button(`${action} 61`)).toBeVisible();
    await panel.button("Apply plan").click();
    await expect(panel.secrets).toContainText("Git ignores its folder “unencrypted”");
    const files = await panel.downloadAll();
    await panel.done();
    return files;
  };

  await demo.only([]);
  await panel.open("#/import");
  const firstYear = await sixActions("Create");
  await expect(panel.planRows).toHaveText(Array(61).fill(/^Unchanged.*Rotation is due on/));
  const old = await demo.clients();

  await demo.behave({ clockOffsetSeconds: 367 * DAY });
  await page.reload();
  const secondYear = await sixActions("Replace");
  expect(Object.keys(secondYear).sort()).toEqual(Object.keys(firstYear).sort());
  const index = rowsOf(secondYear["index.csv"]);
  expect(index.map(({ replaces }) => replaces).sort()).toEqual(old.map(({ id }) => id).sort());
  for (const { clientName, clientId, file, protection } of index.slice(0, 60)) {
    const [, kind, cluster] = clientName.match(/^(\w+)-(site-\d+)-v2$/);
    const name = kind === "prometurbo" ? "prom" : "turbonomic-credentials";
    expect([file, protection]).toEqual([`${cluster}/turbo/${name}.sealed.yaml`, "sealed"]);
    const manifest = secondYear[file];
    expect(YAML.parse(manifest).metadata).toEqual({
      namespace: "turbo",
      name,
    });
    const values = await unseal(manifest, pairs[cluster].key);
    expect([values.clientid, await demo.probeStatus(values)]).toEqual([clientId, 200]);
    const otherKeys = clusters
      .filter((other) => other !== cluster)
      .map((other) => pairs[other].key);
    await expect(unseal(manifest, ...otherKeys)).rejects.toThrow("no key could decrypt");
  }
  const secret = secondYear["unencrypted/turbonomic-sizing.env"].match(/SECRET=(.*)/)[1];
  expect(await demo.token({ id: index[60].clientId, secret, role: "OBSERVER" })).toBeTruthy();

  await expect(panel.button("Unchanged 61")).toBeVisible();
  await panel.link("Clients").click();
  await panel.button("Has a replacement 61").click();
  await panel.field("Select this page").check();
  await panel.button("Select all 61 that match").click();
  await panel.confirmBulkDelete(61);
  await panel.button("Close").click();
  expect((await demo.clients()).map(({ id }) => id).sort()).toEqual(
    index.map(({ clientId }) => clientId).sort(),
  );
});

test("certificates are checked before any client is created, and their details are shown", async ({
  panel,
  page,
  demo,
}) => {
  const good = await makeCertificate(TEN_YEARS);
  await demo.behave({ clockOffsetSeconds: 3 * DAY });
  await openWith(
    panel,
    demo,
    ["good", "old", "short", "key", "late"].map((name) => `${name},probe,${name},,,Sealed Secret`),
  );
  await panel.chooseCertificates({
    "GOOD.pem": good.pem,
    "old.crt": (await makeCertificate()).pem,
    "short.pem": (await makeCertificate(["-newkey", "rsa:512", "-days", "9"])).pem,
    "key.pem": good.key,
    "spare.pem": good.pem,
  });
  await expect(panel.planRows).toHaveText([
    /^Creategood.*good · turbonomic\/turbonomic-credentials/,
    /^Error.*old.crt.*expired/,
    /^Error.*too short/,
    /^Error.*a private key/,
    /^Error.*Add late.pem/,
  ]);
  const { fingerprint256, validTo } = new X509Certificate(good.pem);
  const listed = page.getByRole("listitem").filter({ hasText: /^GOOD.pem/ });
  await expect(listed).toContainText(fingerprint256);
  await expect(listed).toContainText(`${new Date(validTo).getFullYear()}`);
  await expect(panel.text("No row uses spare.pem.")).toBeVisible();

  const dataTransfer = await page.evaluateHandle((pem) => {
    const data = new DataTransfer();
    data.items.add(new File([pem], "late.pem"));
    return data;
  }, good.pem);
  await panel.heading("Import clients").dispatchEvent("drop", { dataTransfer });
  await expect(panel.button("Create 2")).toBeVisible();
  await expect(panel.text("This certificate is identical to GOOD.pem")).toBeVisible();
  await panel.button("Remove late.pem").click();
  await panel.button("Apply plan").click();
  await expect(panel.secrets).toContainText("1 client created");

  // The secret already exists, so the download must work even if the certificate has now expired.
  await demo.behave({ clockOffsetSeconds: 4000 * DAY });
  await panel.button("Test all").click();
  await expect(panel.text(/^1 of 1 got a token/)).toBeVisible();
  expect(Object.keys(await panel.downloadAll()).sort()).toEqual([
    "good/turbonomic/turbonomic-credentials.sealed.yaml",
    "index.csv",
    "rollout.sh",
    "unencrypted/.gitignore",
  ]);
});

test("rows that share a Secret wait until the user has given each its own", async ({
  panel,
  demo,
}) => {
  await openWith(panel, demo, [
    "a,probe,east",
    "b,probe,EAST",
    "c,probe",
    "d,probe",
    "e,probe,,,,,6m",
  ]);
  await expect(panel.planRows).toHaveText([
    /^Errora.*“b” has the same Secret/,
    /^Errorb.*“a” has the same Secret/,
    /^Errorc.*“d”/,
    /^Errord.*“c”/,
    /^Errore.*months or minutes/,
  ]);
  await expect(panel.button("Apply plan")).toBeDisabled();
  await panel.field("Cluster for b").fill("");
  await panel.field("Cluster for b").pressSequentially("west");
  await panel.field("Cluster for c").fill("north");
  await panel.field("Secret name for d").fill("Not a name");
  await expect(panel.planRows.nth(3)).toContainText(/^Errord.*A Secret name can have/);
  await panel.field("Format for d").selectOption("JSON");
  await panel.field("Select d").uncheck();
  await panel.button("Apply plan").click();
  expect(rowsOf((await panel.downloadAll())["index.csv"])).toMatchObject(
    ["east", "west", "north"].map((cluster) => ({ cluster })),
  );
});

test("selected rows are replaced and keep their destinations", async ({ panel, demo }) => {
  await openWith(panel, demo, ["a,probe,../east,turbo,own", "b,kubecost,west"]);
  await panel.button("Apply plan").click();
  await panel.done();
  await panel.field("Select a").check();
  await panel.expectPlan(["Replace a", "Unchanged b"]);
  const { id } = (await demo.clients()).find(({ name }) => name === "a");
  const destination = {
    cluster: "../east",
    namespace: "turbo",
    secretName: "own",
    format: "Kubernetes Secret",
    replaces: id,
  };
  expect(rowsOf((await panel.download("Download plan")).text)[0]).toMatchObject(destination);
  await panel.button("Apply plan").click();
  const files = await panel.downloadAll();
  expect(rowsOf(files["index.csv"])).toMatchObject([
    { ...destination, protection: "in the clear" },
  ]);
  const [{ file }] = rowsOf(files["index.csv"]);
  expect(file).toMatch(/^unencrypted\/east_\w+\/turbo\/own.yaml$/);
  expect(YAML.parse(files[file]).metadata).toEqual({
    name: "own",
    namespace: "turbo",
  });
  await panel.done();
  await panel.expectPlan(["Superseded a", "Unchanged a", "Unchanged b"]);
});
