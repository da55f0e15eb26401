// When rollout.sh overwrites a Secret, what it changes there, and when it refuses.
import { mkdir, writeFile } from "node:fs/promises";
import { test } from "../support/cluster.js";
import { expect } from "../support/fixtures.js";
import {
  CONFIG_PASSWORD,
  SEALED_SECRET_DEFINITION,
  config,
  deployment,
  ownedBy,
  probeClient,
  probeReport,
  secret,
} from "../support/probes.js";
import {
  applyRows,
  clientsByName,
  commandAfter,
  pairOf,
  unpackRollout,
} from "../support/rollout.js";

test("a Secret with any sign of an owner is left alone, and the owner is named", async ({
  panel,
  demo,
  folder,
  clusters,
}) => {
  const { env, apis } = await clusters(["only"]);
  const [api] = apis;
  const owners = {
    external: [
      ownedBy("ExternalSecret"),
      /External Secrets owns[^]*annotate externalsecret\/owner force-sync[^]*rollout.sh restart/,
    ],
    orphan: [
      { labels: { "reconcile.external-secrets.io/managed": "true" } },
      /External Secrets owns/,
    ],
    vault: [ownedBy("VaultStaticSecret"), /Vault Secrets Operator owns/],
    custom: [ownedBy("Kubeturbo"), /Kubeturbo\/owner owns/],
    argo: [{ annotations: { "argocd.argoproj.io/tracking-id": "a b" } }, /Argo CD owns.*Git/],
    "argo-label": [{ labels: { "argocd.argoproj.io/instance": "a" } }, /Argo CD owns/],
    "argo-manager": [{}, /Argo CD owns/],
    terraform: [{}, /Terraform has written the Secret.*--allow-other-owner/],
    mirrored: [
      { annotations: { "reflector.v1.k8s.emberstack.com/reflects": "a/b" } },
      /Reflector has written/,
    ],
    generated: [{ labels: { "generate.kyverno.io/policy-name": "a" } }, /Kyverno has written/],
    flux: [{ labels: { "kustomize.toolkit.fluxcd.io/name": "a" } }, /Flux owns/],
    rendered: [{ labels: { "app.kubernetes.io/managed-by": "Helm" } }, /renders Helm charts/],
    helm: [
      {
        annotations: { "meta.helm.sh/release-name": "a" },
        labels: { "app.kubernetes.io/instance": "a" },
      },
      /Helm owns the Secret.*"Helm values"/,
    ],
    sealed: [ownedBy("SealedSecret"), /SealedSecret owns.*"Sealed Secret"/],
    adopted: [
      { annotations: { "sealedsecrets.bitnami.com/managed": "true" } },
      /SealedSecret owns/,
    ],
    "sealed-by-flux": [ownedBy("SealedSecret"), /Flux owns the SealedSecret/],
  };
  const old = await demo.only(Object.keys(owners).map((name) => probeClient(name)));
  await api.create([
    SEALED_SECRET_DEFINITION,
    ...old.map((client) => secret(client.name, client, owners[client.name][0])),
  ]);
  await api.kubectl(
    "label secret argo-manager -n turbonomic a=b --field-manager=argocd-controller",
  );
  await api.kubectl("label secret terraform -n turbonomic a=b --field-manager=Terraform");
  const metadata = {
    name: "sealed-by-flux",
    namespace: "turbonomic",
    labels: { "helm.toolkit.fluxcd.io/name": "a" },
  };
  await expect(() =>
    api.create([{ apiVersion: "bitnami.com/v1alpha1", kind: "SealedSecret", metadata }]),
  ).toPass();
  const before = await api.list("secrets");
  await applyRows(panel, Object.keys(owners), { "sealed-by-flux": "sealed" });
  const rollout = await unpackRollout({ panel, folder, demo }, env);

  const result = await rollout("apply", "--yes", "--allow-other-client", "--allow-other-host");
  expect(result).toMatchObject({ code: 1, link: undefined });
  for (const [name, [, refusal]] of Object.entries(owners))
    expect(result.row(`${name}-v2`)).toMatch(refusal);
  expect(await api.list("secrets")).toEqual(before);

  await rollout("apply", "--yes", "--allow-other-owner");
  const values = await api.values();
  const overwritten = old.filter(({ name, id }) => values[name].clientid !== id);
  expect(overwritten.map(({ name }) => name)).toEqual(["terraform", "mirrored", "generated"]);
});

test("only the right client's Secret is overwritten, and only its two keys change", async ({
  panel,
  demo,
  folder,
  clusters,
}) => {
  const { shell, env, apis } = await clusters(["only"]);
  const [api] = apis;
  const [padded, first, second, password] = await demo.only([
    ...["padded", "chain"].map((name) => probeClient(name)),
    probeClient("chain-v2", 1_700_000_100),
    ...["password", "foreign"].map((name) => probeClient(name)),
  ]);
  const kept = secret(
    "padded",
    { ...padded, id: ` ${padded.id}\n` },
    { labels: { team: "a" }, annotations: { note: "b" } },
  );
  kept.stringData.extra = "kept";
  await api.kubectl("apply -f -", JSON.stringify(kept));
  for (const manager of ["Mozilla", "node-fetch"])
    await api.kubectl(`label secret padded -n turbonomic ${manager}=a --field-manager=${manager}`);
  const { metadata: before } = await api.secret("padded");
  const names = ["padded", "chain", "password", "foreign", "here", "elsewhere"];
  await api.create([
    secret("chain", first),
    secret("password", { username: "a", password: CONFIG_PASSWORD }),
    secret("foreign", padded),
    secret("elsewhere", { username: "of-production" }),
    config("here", `${demo.origin}/`),
    config("elsewhere", `https://user:${CONFIG_PASSWORD}@Production.example.com:443`),
    ...names.map((name) => deployment(name, name)),
  ]);
  await api.started(6);
  const defaults = [
    { command: "apply", options: [{ name: "server-side", default: "true" }] },
    { command: "create", options: [{ name: "save-config", default: "true" }] },
    { command: "patch", options: [{ name: "type", default: "json" }] },
  ];
  await mkdir(`${folder}/.kube`, { recursive: true });
  await writeFile(
    `${folder}/.kube/kuberc`,
    JSON.stringify({ apiVersion: "kubectl.config.k8s.io/v1beta1", kind: "Preference", defaults }),
  );
  await applyRows(panel, names);
  const rollout = await unpackRollout({ panel, folder, demo }, env);

  const result = await rollout("apply", "--yes");
  for (const name of ["padded-v2", "chain-v3", "password-v2", "here"])
    expect(result.line(name)).toMatch(/: switched, and connected/);
  expect(result.line("foreign-v2")).toMatch(/holds another client.*--allow-other-client/);
  expect(result.line("elsewhere")).toMatch(
    /points at production\.example\.com,.*--allow-other-host/,
  );
  // The Secret that was left alone still holds the first client.
  expect(result.offeredIds).toEqual([second.id, password.id]);
  expect((await api.values()).elsewhere).toEqual({ username: "of-production" });
  const { metadata, data } = await api.secret("padded");
  expect([metadata.labels, metadata.annotations, atob(data.extra)]).toEqual([
    before.labels,
    // The annotation of "kubectl apply" had the old secret.
    { note: "b" },
    "kept",
  ]);
  expect(Object.keys((await api.secret("password")).data)).toEqual([
    "clientid",
    "clientsecret",
    "password",
    "username",
  ]);
  await shell(commandAfter(result.row("password-v2"), "still has a user's password"));
  expect(Object.keys((await api.secret("password")).data)).toEqual(["clientid", "clientsecret"]);
  expect((await rollout("status")).line("password-v2")).toMatch(/: switched, and connected/);
  expect((await api.secret("here")).metadata.annotations).toBeUndefined();

  const overridden = await rollout("apply", "--yes", "--allow-other-client", "--allow-other-host");
  expect([overridden.code, overridden.offeredIds.length]).toEqual([0, 4]);
});

test("a new client overwrites no other, and a replacement needs evidence of its instance", async ({
  panel,
  demo,
  folder,
  clusters,
}) => {
  const { env, apis } = await clusters(["only"]);
  const [api] = apis;
  const [current] = await demo.only(
    ["current", "abroad", "nowhere", "by-hand", "revoked"].map((name) => probeClient(name)),
  );
  const old = await clientsByName(demo);
  const password = { username: "a", password: CONFIG_PASSWORD };
  await api.create([
    secret("taken", current),
    secret("abroad", password),
    secret("tunnel", password),
    secret("by-hand", old["by-hand"]),
    secret("after-leak", old.revoked),
    config("abroad", "https://other.example.com"),
    config("tunnel", "http://remote-nginx-tunnel:9080/topology-processor"),
    ...["taken", "after-leak"].map((name) => config(name, demo.origin)),
    ...["taken", "abroad", "tunnel", "by-hand", "after-leak"].map((name) => deployment(name, name)),
  ]);
  const before = await api.values();
  await panel.open();
  await panel.delete("revoked");
  await expect(panel.text("was deleted")).toBeVisible();
  const names = ["taken", "abroad", "tunnel", "nowhere", "by-hand", "after-leak", "first"];
  await applyRows(panel, names, { "by-hand": "helm" });
  const rollout = await unpackRollout({ panel, folder, demo }, env);

  expect((await rollout("apply")).line("first")).toMatch(
    /create the Secret.*restart nothing, because no deployment/,
  );
  const result = await rollout("apply", "--yes");
  for (const [name, outcome] of Object.entries({
    taken: /holds another client.*--allow-other-client/,
    "abroad-v2": /points at other\.example\.com/,
    tunnel: /secure client, so it needs no client/,
    "nowhere-v2": /no deployment mounts the Secret, and nowhere is not there/,
    "by-hand-v2":
      /Helm does not own.*"Kubernetes Secret".*Replace the old client again.*delete by-hand-v2/,
    "after-leak": /: switched, and connected/,
    first: /holds the new client[^]*The next step is to install the probe/,
  }))
    expect(result.row(name)).toMatch(outcome);
  const created = await clientsByName(demo);
  expect(await api.values()).toEqual({
    ...before,
    first: pairOf(created.first),
    "after-leak": pairOf(created["after-leak"]),
  });
});

test("an old client is kept while another probe holds it, or a reported cluster is not checked", async ({
  panel,
  demo,
  folder,
  clusters,
}) => {
  const { shell, env, apis } = await clusters(["only"]);
  const [api] = apis;
  const [alone, copied] = await demo.only(["alone", "copied"].map((name) => probeClient(name)));
  await api.kubectl("create namespace team");
  await api.create([
    ...[alone, copied].flatMap((client) => [
      secret(client.name, client),
      deployment(client.name, client.name),
    ]),
    secret("copy", copied, { namespace: "team" }),
    deployment("second", "copy", { namespace: "team" }),
  ]);
  await panel.open("#/probes");
  await panel.chooseReport(
    probeReport([{ context: "far away", status: "not checked", problem: "no route" }]),
  );
  await expect(panel.probeRows).toHaveCount(1);
  await applyRows(panel, ["alone", "copied"]);
  const rollout = await unpackRollout({ panel, folder, demo }, env);

  const result = await rollout("apply", "--yes");
  expect(result).toMatchObject({ code: 0, link: undefined });
  expect(result.text).not.toContain("no longer use");
  expect(result.text).toContain(
    "Keep the old client copied, because these probes still hold it:\n  only team/second\n",
  );
  expect(result.text).toMatch(/not searched in full:\n {2}far away: /);
  expect(await shell(commandAfter(result.text, "rule those clusters out"))).toContain(
    `?ids=${alone.id}&`,
  );

  await shell("kubectl config set-context 'far away' --cluster=only --user=test");
  const checked = await rollout("status");
  expect(checked.offeredIds).toEqual([alone.id]);
  expect(checked.text).toContain("hold an old client:\n  only\n  far away\n");
});
