// Runs the downloaded files and the commands on screen with real kubectl, Helm and an API server.
import { writeFile } from "node:fs/promises";
import YAML from "yaml";
import { serveCharts, test } from "../support/cluster.js";
import { expect } from "../support/fixtures.js";
import { AWKWARD_ID, AWKWARD_SECRET } from "../support/panel.js";
import { apiOf, deployment } from "../support/probes.js";
import { ROOT } from "../support/processes.js";
import { needs } from "../support/programs.js";

const PLACEHOLDERS = {
  RELEASE: "ours",

  NAMESPACE: "turbonomic",
  VERSION: "1.0.0",
  SECRET: "turbonomic-credentials",
};
const SECRET = "kubectl get secret turbonomic-credentials --namespace turbonomic -o json";
const base64 = (text) => Buffer.from(text).toString("base64");

/** The commands on screen, with only their placeholders filled in. */
async function commands(panel, label) {
  const text = await panel.field(label).textContent();
  return text.replaceAll(/\b[A-Z]{5,}\b/g, (word) => PLACEHOLDERS[word]);
}

async function save(panel, folder, format) {
  await panel.field("Format").selectOption(format);
  const { name, text } = await panel.download("Download snippet");
  await writeFile(`${folder}/${name}`, text);
}

test("the Secret can be applied, and is annotated before a Sealed Secret replaces it", async ({
  panel,
  demo,
  cluster,
  folder,
}) => {
  await apiOf(cluster, 0).create([
    deployment("one", "turbonomic-credentials"),
    deployment("two", "turbonomic-credentials"),
    deployment("unrelated", "turbonomic-credentials-2"),
  ]);
  await demo.behave({ nextCredentials: [AWKWARD_ID, AWKWARD_SECRET] });
  await panel.open("#/new");
  await panel.create({ purpose: "Kubeturbo or Prometurbo" });
  await save(panel, folder, "Kubernetes Secret");
  expect(await cluster(await commands(panel, "Command"))).toMatch(
    /created\n.*one restarted\n.*two restarted\n$/,
  );
  expect(JSON.parse(await cluster(SECRET)).data).toEqual({
    clientid: base64(AWKWARD_ID),
    clientsecret: base64(AWKWARD_SECRET),
  });

  const printOwner = await commands(panel, "Preparation");
  expect((await cluster(printOwner)).trim()).toBe("");
  const ownerReferences = [
    { apiVersion: "bitnami.com/v1alpha1", kind: "SealedSecret", name: "a", uid: "1" },
  ];
  await cluster(
    `kubectl patch secret turbonomic-credentials -n turbonomic -p '${JSON.stringify({ metadata: { ownerReferences } })}'`,
  );
  expect((await cluster(printOwner)).trim()).toBe("SealedSecret");

  await panel.field("Format").selectOption("Sealed Secret");
  await expect(panel.credentials).toContainText(/kubectl annotate.*kubectl apply/);
  await cluster(await commands(panel, "Preparation"));
  expect(
    JSON.parse(await cluster(SECRET)).metadata.annotations["sealedsecrets.bitnami.com/managed"],
  ).toBe("true");
});

test("the Helm command changes the secret, and nothing else", async ({
  panel,
  cluster,
  folder,
  gateway,
}) => {
  needs("helm");
  const repository = await serveCharts(cluster, folder, gateway, ["kubeturbo", "kubecost"]);
  const upgrade = async () => (await commands(panel, "Command")).replace(/https:\S+/, repository);
  await cluster(
    `helm install ours kubeturbo --repo ${repository} --version 1.0.0 --namespace turbonomic --set replicas=3`,
  );
  const release = async () =>
    YAML.parseAllDocuments(await cluster("helm get manifest ours -n turbonomic")).map((document) =>
      document.toJS(),
    );
  const [secret, workload] = await release();
  await panel.open("#/new");
  const created = await panel.create({ purpose: "Kubeturbo or Prometurbo" });
  expect((await cluster(await commands(panel, "Preparation"))).trim()).toBe("Helm");

  for (const [format, changes] of [
    ["Helm values", { clientid: base64(created.id), clientsecret: base64(created.secret) }],
    ["Kubecost values", { kubecost: base64(created.secret) }],
  ]) {
    await save(panel, folder, format);
    expect(await cluster(await commands(panel, "Preparation"))).toContain("kubeturbo-1.0.0");
    await cluster(await upgrade());
    Object.assign(secret.data, changes);
    expect(await release()).toEqual([secret, workload]);
    expect(JSON.parse(await cluster(SECRET)).data).toEqual(secret.data);
    if (format !== "Helm values") continue;
    expect(await cluster(await commands(panel, "Verification"))).toBe(
      `${created.id}\ndeployment.apps/consumer restarted\n`,
    );
  }

  await cluster((await upgrade()).replace("--version 1.0.0", ""));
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
