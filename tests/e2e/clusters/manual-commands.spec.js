// Runs the downloaded files and the commands on screen with real kubectl, Helm and an API server.
import { writeFile } from "node:fs/promises";
import YAML from "yaml";
import { serveCharts, test } from "../support/cluster.js";
import { expect } from "../support/fixtures.js";
import { AWKWARD_ID, AWKWARD_SECRET } from "../support/panel.js";
import { ROOT } from "../support/processes.js";
import { needs } from "../support/programs.js";

const PLACEHOLDERS = { RELEASE: "ours", NAMESPACE: "turbonomic", VERSION: "1.0.0" };
const SECRET = "kubectl get secret turbonomic-credentials --namespace turbonomic -o json";
const base64 = (text) => Buffer.from(text).toString("base64");

/** Saves the file in this format. Returns the commands on screen, with their placeholders filled in. */
async function save(panel, folder, format) {
  await panel.field("Format").selectOption(format);
  const { name, text } = await panel.download("Download snippet");
  await writeFile(`${folder}/${name}`, text);
  const commands = await panel.field("Command").allTextContents();
  return commands.map((text) => text.replaceAll(/\b[A-Z]{5,}\b/g, (word) => PLACEHOLDERS[word]));
}

test("the command creates a first Secret, and never overwrites one", async ({
  panel,
  demo,
  cluster,
  folder,
}) => {
  await demo.behave({ nextCredentials: [AWKWARD_ID, AWKWARD_SECRET] });
  await panel.open("#/new");
  await panel.create({ purpose: "Kubeturbo or Prometurbo" });
  const [create] = await save(panel, folder, "Kubernetes Secret");
  await cluster(create);
  const { data, metadata } = JSON.parse(await cluster(SECRET));
  expect(data).toEqual({ clientid: base64(AWKWARD_ID), clientsecret: base64(AWKWARD_SECRET) });
  expect(metadata.annotations).toBeUndefined();
  await expect(cluster(create)).rejects.toThrow("already exists");
});

test("Helm values install a probe, and Kubecost's command changes only the secret", async ({
  panel,
  cluster,
  folder,
  gateway,
}) => {
  needs("helm");
  const repository = await serveCharts(cluster, folder, gateway, ["kubeturbo", "kubecost"]);
  await panel.open("#/new");
  const created = await panel.create({ purpose: "Kubeturbo or Prometurbo" });
  const [option] = await save(panel, folder, "Helm values");
  await cluster(
    `helm install ours kubeturbo --repo ${repository} --version 1.0.0 --namespace turbonomic --set replicas=3 ${option}`,
  );
  const release = async () =>
    YAML.parseAllDocuments(await cluster("helm get manifest ours -n turbonomic")).map((document) =>
      document.toJS(),
    );
  const [secret, workload] = await release();
  expect(secret.data).toMatchObject({
    clientid: base64(created.id),
    clientsecret: base64(created.secret),
  });

  const [list, command] = await save(panel, folder, "Kubecost values");
  const upgrade = command.replace(/https:\S+/, repository);
  expect(await cluster(list)).toContain("kubeturbo-1.0.0");
  await cluster(upgrade);
  secret.data.kubecost = base64(created.secret);
  expect(await release()).toEqual([secret, workload]);
  await cluster(upgrade.replace("--version 1.0.0", ""));
  expect(JSON.stringify(await release())).toContain("consumer:2.0.0");
});

test("the API server accepts each overlay's built-in kinds, and rejects a bad field", async ({
  cluster,
}) => {
  const apply = (resources) =>
    cluster(
      "kubectl apply --dry-run=server --validate=strict -f -",
      resources.map((one) => JSON.stringify(one)).join("\n"),
    );
  for (const overlay of ["base", "gateway", "ingress", "openshift"]) {
    const built = YAML.parseAllDocuments(
      await cluster(`kubectl kustomize '${ROOT}/deploy/kubernetes/${overlay}'`),
    );
    const known = built
      .map((document) => document.toJS())
      .filter(({ apiVersion }) => !/^(route|gateway)\./.test(apiVersion));
    expect((await apply(known)).match(/ created/g)).toHaveLength(known.length);
    known.find(({ kind }) => kind === "Service").spec.prots = [];
    await expect(apply(known)).rejects.toThrow("prots");
  }
});
