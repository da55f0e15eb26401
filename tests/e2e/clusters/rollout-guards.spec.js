// When rollout.sh overwrites a Secret, what it changes there, and when it refuses.
import { mkdir, writeFile } from "node:fs/promises";
import { makeCertificate } from "../support/certificates.js";
import { serveCharts, test } from "../support/cluster.js";
import { expect } from "../support/fixtures.js";
import {
  CONFIG_PASSWORD,
  SEALED_SECRET_DEFINITION,
  config,
  deployment,
  ownedBy,
  probeClient,
  secret,
  unpackRollout,
} from "../support/probes.js";
import { needs } from "../support/programs.js";

/** Applies a plan in which each row's Secret has the row's name. */
async function applyRows(panel, names, formats = {}) {
  await panel.open("#/import");
  await panel.chooseCertificates({ "only.pem": (await makeCertificate()).pem });
  const rows = names.map((name) => `${name},probe,1y,only,${name},${formats[name] ?? ""}`);
  await panel.chooseFile(
    ["name,purpose,rotateAfter,cluster,secretName,format", ...rows].join("\n"),
  );
  await expect(panel.text(`This plan creates ${names.length} client`)).toBeVisible();
  await panel.button("Apply plan").click();
}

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
      /External Secrets owns.*"Secret store".*rollout.sh restart/,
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
    expect(result.line(`${name}-v2`)).toMatch(refusal);
  expect(await api.list("secrets")).toEqual(before);
});

test("only the right client's Secret is overwritten, and only its two keys change", async ({
  panel,
  demo,
  folder,
  clusters,
}) => {
  const { env, apis } = await clusters(["only"]);
  const [api] = apis;
  const [padded, first, second, password] = await demo.only([
    ...["padded", "chain"].map((name) => probeClient(name)),
    probeClient("chain-v2", 1_700_000_100),
    ...["password", "foreign"].map((name) => probeClient(name)),
  ]);
  const kept = secret("padded", { ...padded, id: ` ${padded.id}\n` }, { labels: { team: "a" } });
  kept.stringData.extra = "kept";
  await api.kubectl("apply -f -", JSON.stringify(kept));
  const { metadata: before } = await api.secret("padded");
  const names = ["padded", "chain", "password", "foreign", "here", "elsewhere"];
  await api.create([
    secret("chain", first),
    secret("password", { username: "a", password: CONFIG_PASSWORD }),
    secret("foreign", padded),
    secret("elsewhere", { id: "of-production", secret: CONFIG_PASSWORD }),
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
  expect(atob((await api.secret("elsewhere")).data.clientid)).toBe("of-production");
  const { metadata, data } = await api.secret("padded");
  expect([metadata.labels, metadata.annotations, atob(data.extra)]).toEqual([
    before.labels,
    before.annotations,
    "kept",
  ]);
  expect(Object.keys((await api.secret("password")).data)).toEqual([
    "clientid",
    "clientsecret",
    "password",
    "username",
  ]);
  expect((await api.secret("here")).metadata.annotations).toBeUndefined();

  const overridden = await rollout("apply", "--yes", "--allow-other-client", "--allow-other-host");
  expect([overridden.code, overridden.offeredIds.length]).toEqual([0, 4]);
});

test("a Helm upgrade warns of a manual change, and is reported if it fails", async ({
  panel,
  demo,
  folder,
  gateway,
  clusters,
}) => {
  needs("helm");
  const { shell, env, apis } = await clusters(["only"]);
  const [old] = await demo.only([probeClient("probe")]);
  const repository = await serveCharts(shell, folder, gateway, ["kubeturbo"]);
  await shell(`helm install ours kubeturbo --repo ${repository} --version 1.0.0 --namespace turbonomic \
    --set restAPIConfig.turbonomicCredentialsSecretName=probe --set restAPIConfig.clientId=${btoa(old.id)}`);
  const setImage = (tag) =>
    shell(
      `kubectl set image deployment/consumer -n turbonomic consumer=registry.example.com/consumer:${tag}`,
    );
  await setImage("newer");
  await applyRows(panel, ["probe"], { probe: "helm" });
  const rollout = await unpackRollout({ panel, folder, demo }, env);
  const apply = (...options) => rollout("apply", "--repo", repository, ...options);

  expect((await apply()).text).toMatch(
    /Warning: the upgrade will undo manual changes.*Deployment\.turbonomic\.consumer.*consumer:newer[^]*Nothing was changed/,
  );
  // Helm 4 writes the Secret, and then fails on the conflict.
  const failed = await apply("--yes");
  expect(failed.line("probe-v2")).toMatch(/NOT switched: helm failed: Error: UPGRADE FAILED/);
  expect(atob((await apis[0].secret("probe")).data.clientid)).not.toBe(old.id);
  for (const command of ["status", "restart"])
    expect(await rollout(command, "--yes")).toMatchObject({
      code: 1,
      link: undefined,
      text: expect.stringContaining("would restore the old client"),
    });

  await setImage("1.0.0");
  expect(await apply("--yes")).toMatchObject({ code: 0, offeredIds: [old.id] });
});
