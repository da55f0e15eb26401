// From no file to deleted old clients, against real Kubernetes API servers.
import { copyFile } from "node:fs/promises";
import { createServer } from "node:net";
import { parse } from "csv-parse/sync";
import { test } from "../support/cluster.js";
import { expect } from "../support/fixtures.js";
import { listen } from "../support/ports.js";
import {
  CONFIG_PASSWORD,
  config,
  deployment,
  ownedBy,
  probeClient,
  secret,
} from "../support/probes.js";
import { pairOf, runnerOf, unpackRollout } from "../support/rollout.js";

const ALIAS = "https://turbo.internal.example.com";
const rowsOf = (csv) => parse(csv, { bom: true, columns: true });

async function downloadScript({ panel, folder, demo }, env) {
  await panel.open();
  await panel.link("Probes").click();
  await copyFile((await panel.download("Download discover.sh")).path, `${folder}/discover.sh`);
  return runnerOf(`${folder}/discover.sh`, folder, env, demo);
}

/** A probe with a Secret of its own name. */
function probe(name, credentials, address, { namespace = "turbonomic", ...metadata } = {}) {
  return [
    secret(name, credentials, { namespace, ...metadata }),
    config(name, address, { namespace }),
    deployment(name, name, { namespace }),
  ];
}

/** Adds a context whose user may read only `namespace`, and only these resources there. */
function limitedContext(shell, name, cluster, namespace, resources) {
  const kubectl = `kubectl --context ${cluster} --namespace ${namespace}`;
  return shell(`
    ${kubectl} create role reader --verb=get,list --resource=${resources}
    ${kubectl} create rolebinding reader --role=reader --user=limited
    kubectl config set-context ${name} --cluster=${cluster} --user=limited --namespace=${namespace}`);
}

test("an inherited fleet is discovered, rotated, proven and cleaned up", async ({
  panel,
  page,
  demo,
  folder,
  clusters,
}) => {
  const { shell, env, apis } = await clusters(["east", "west"], ["down"]);
  const [east, west] = apis;
  const [own, shared, spare, kept] = await demo.only(
    ["kubeturbo", "kubeturbo", "kubeturbo", "kept"].map((name) => probeClient(name)),
  );
  const foreign = { id: "of-another-instance", secret: "not-ours-at-all" };
  await shell("kubectl --context west create namespace team");
  await east.create([
    ...probe("own", own, ALIAS),
    config("prometurbo", ALIAS, { key: "turbodif-config.json" }),
    deployment("prometurbo", "own"),
    ...probe("shared-east", shared, demo.origin),
    ...probe("stale", { ...foreign, id: "deleted-long-ago" }, ALIAS),
  ]);
  await west.create([
    ...probe("shared-west", shared, demo.origin),
    ...probe(
      "password",
      { username: "admin", password: "the-password-in-the-configuration" },
      ALIAS,
    ),
    ...probe("foreign", foreign, "https://other.example.com"),
    ...probe("kept", kept, demo.origin, { namespace: "team" }),
  ]);
  await limitedContext(shell, "west-team", "west", "team", "deployments,secrets,configmaps");
  await Promise.all([east.started(4), west.started(4)]);

  const discover = await downloadScript({ panel, folder, demo }, env);
  const { code, stdout, text } = await discover();
  expect(code).toBe(0);
  expect(text).not.toContain(foreign.secret);
  await panel.chooseReport(stdout);
  await expect(panel.probeRows).toHaveText([
    /Unknown client.*east turbonomic.*stale.*deleted-long-ago/,
    /Not checked.*down.*refused/,
    /Not checked.*west-team.*only these were searched: team/,
    /Shared.*own Kubeturbo · target of own.*mounts the same Secret/,
    /Shared.*prometurbo Prometurbo/,
    /Shared.*east.*shared-east/,
    /Shared.*west.*shared-west/,
    /No client.*password/,
    /In use.*west team.*kept/,
    /Other instance.*other\.example\.com/,
  ]);
  await expect(panel.text("2 clusters were checked")).toBeVisible();
  const notFound = page.getByRole("table", { name: "Probe clients that were not found" });
  await expect(notFound.locator("tbody tr")).toHaveText([new RegExp(spare.id)]);

  await panel.field("Select all that can be rotated").check();
  await panel.field("Select west team/kept").uncheck();
  await panel.button("Rotate selected").click();
  await panel.expectPlan([
    "Create kubeturbo-east-turbonomic",
    "Replace kubeturbo-east-turbonomic-2",
    "Replace kubeturbo-east-turbonomic-3",
    "Replace kubeturbo-west-turbonomic",
    "Create kubeturbo-west-turbonomic-2",
  ]);
  await panel.button("Apply plan").click();
  const rollout = await unpackRollout({ panel, folder, demo }, env);
  await panel.done();
  const applied = await rollout(
    "apply",
    "--yes",
    "--ignore-cluster=down",
    "--ignore-cluster=west-team",
  );
  expect(applied).toMatchObject({ code: 0, offeredIds: [own.id, shared.id] });

  await page.goto(applied.link);
  await panel.field("Select this page").check();
  await panel.confirmBulkDelete(2);
  await panel.button("Close").click();
  await panel.link("Probes").click();
  await panel.chooseReport((await discover("east", "west")).stdout);
  await expect(panel.probeRows).toHaveText([
    /Not checked.*down/,
    /Not checked.*west-team/,
    /Shared/,
    /Shared/,
    ...Array(5).fill(/In use/),
    /Other instance/,
  ]);
});

test("what cannot be read is a row, and each owner gets its format", async ({
  panel,
  demo,
  folder,
  clusters,
}) => {
  const { shell, env, apis } = await clusters(["east"]);
  const client = await demo.add(probeClient("probe"));
  const owners = {
    argo: [{ annotations: { "argocd.argoproj.io/tracking-id": "a" } }, "Argo CD", "Sealed Secret"],
    // The demo's version has a chart that ignores Helm values.
    helm: [{ annotations: { "meta.helm.sh/release-name": "a" } }, "Helm", "Secret store"],
    sealed: [ownedBy("SealedSecret"), "Sealed Secrets", "Sealed Secret"],
    store: [ownedBy("ExternalSecret"), "External Secrets", "Secret store"],
  };
  const discover = await downloadScript({ panel, folder, demo }, { ...env, secret: client.secret });
  const empty = (await discover()).stdout;
  expect(rowsOf(empty)).toMatchObject([{ context: "east", status: "no probes" }]);
  await panel.chooseReport(empty);
  await expect(panel.text("The report has no probes. 1 cluster was checked")).toBeVisible();

  const renamed = deployment("with-renamed-keys", "argo");
  renamed.spec.template.spec.volumes[0].secret.items = [{ key: "id", path: "clientid" }];
  const joined = deployment("with-two-secrets", "argo");
  const sources = ["argo", "helm"].map((name) => ({ secret: { name } }));
  joined.spec.template.spec.volumes[0] = { name: "credentials", projected: { sources } };
  await apis[0].create([
    renamed,
    joined,
    deployment("with-password", "missing"),
    config("with-password", `${ALIAS}/?user=a@example.com&password=${CONFIG_PASSWORD}`),
    ...Object.entries(owners).flatMap(([name, [metadata]]) => probe(name, client, ALIAS, metadata)),
    deployment("without-anything", "missing"),
  ]);
  await limitedContext(shell, "viewer", "east", "turbonomic", "deployments,configmaps");
  const formula = '=1+1;=2,"x"';
  await shell(`kubectl config rename-context east '${formula}'`);

  const limited = rowsOf((await discover("viewer", "typo")).stdout);
  expect(limited.map(({ status }) => status)).toEqual(Array(10).fill("not checked"));
  expect(limited[0]).toMatchObject({
    deployment: "argo",
    problem: expect.stringContaining("forbidden"),
    clustersChecked: "0",
  });
  expect(limited[9].problem).toContain("no context with this name");

  const { stdout } = await discover("viewer", formula);
  const expected = Object.values(owners);
  expect(rowsOf(stdout).slice(0, 8)).toMatchObject([
    ...expected.map(([, owner]) => ({ context: "'=1+1;'=2,\"x\"", owner, clientId: client.id })),
    ...["with-password", "with-renamed-keys", "with-two-secrets"].map((deployment) => ({
      deployment,
      status: "not checked",
    })),
    { deployment: "without-anything", status: "no client" },
  ]);
  await panel.chooseReport(stdout);
  await expect(panel.probeRows.last()).toContainText(formula);
  await panel.field("Select all that can be rotated").check();
  await panel.button("Rotate selected").click();
  await expect(panel.field("Sealing certificates")).toBeAttached();
  const formats = rowsOf((await panel.download("Download plan")).text).map(({ format }) => format);
  expect(formats).toEqual([...expected.map(([, , format]) => format), "Kubernetes Secret"]);
});

test("probes without a volume, behind a secure client or with a password are shown as such", async ({
  panel,
  demo,
  folder,
  clusters,
}) => {
  const { shell, env, apis } = await clusters(["east"]);
  const client = await demo.add(probeClient("probe"));
  const earlier = await demo.add(probeClient("earlier"));
  const bare = deployment("bare", "unused");
  Object.assign(bare.spec.template.spec.containers[1], {
    args: ["--v=2", "--turboconfig=/etc/probe/turbo.config"],
    volumeMounts: [{ name: "config", mountPath: "/etc/probe" }],
  });
  await apis[0].create([
    bare,
    config("bare", demo.origin),
    ...probe(
      "migrated",
      {
        ...pairOf(client),
        username: "a",
        password: CONFIG_PASSWORD,
        "previous-clientid": `${earlier.id}\n`,
      },
      demo.origin,
    ),
    config("tunnel", "http://remote-nginx-tunnel:9080/topology-processor"),
    deployment("tunnel", "absent"),
  ]);
  const connections = [];
  const silent = createServer((socket) => connections.push(socket.on("error", () => {})));
  await shell(`
    kubectl config set-cluster silent --server=https://127.0.0.1:${await listen(silent)}
    kubectl config set-context silent --cluster=silent --user=test`);
  const discover = await downloadScript({ panel, folder, demo }, env);

  const { stdout } = await discover("--timeout=5");
  silent.close();
  connections.forEach((socket) => socket.destroy());
  expect(connections).toHaveLength(1);
  expect(rowsOf(stdout).map(({ notes }) => notes)).toEqual([
    "no-volume",
    "password-in-secret",
    "secure-client",
    "",
  ]);
  await panel.chooseReport(stdout);
  await expect(panel.probeRows).toHaveText([
    /Not checked.*silent/,
    /No client.*bare.*no credentials volume.*\/etc\/turbonomic-credentials/,
    /In use.*migrated.*may still run with.*still has a password/,
    /Secure client.*tunnel.*needs no OAuth client/,
  ]);
  await expect(panel.probeRows.getByRole("checkbox")).toHaveCount(1);
  await panel.text("The Secret still has a password").click();
  await shell(await panel.field("Command", panel.probeRows).textContent());
  expect((await apis[0].values()).migrated).toEqual({
    ...pairOf(client),
    "previous-clientid": `${earlier.id}\n`,
  });
  await panel.link("Clients").click();
  await panel.button("Delete earlier").click();
  await expect(panel.dialog("Delete")).toContainText(/last seen on.*with migrated/);
});
