// Stand-ins for probes, and for the parts of a cluster that the tests do not have.
import { setTimeout } from "node:timers/promises";
import { expect } from "@playwright/test";

export const PROBE_MOUNT = { name: "credentials", mountPath: "/etc/turbonomic-credentials" };
export const CONFIG_PASSWORD = "the-password-in-the-configuration";

/** A workload whose pod has `podSpec`. `labels` go on the pod. */
export function workload(kind, name, podSpec, { namespace = "turbonomic", labels } = {}) {
  const template = { metadata: { labels: { app: name, ...labels } }, spec: podSpec };
  return {
    apiVersion: "apps/v1",
    kind,
    metadata: { name, namespace },
    spec: { selector: { matchLabels: { app: name } }, template },
  };
}

/** Like Prometurbo, this probe has a first container that does not mount the Secret. */
export function deployment(name, secretName, options) {
  const volumeMounts = [PROBE_MOUNT, { name: "config", mountPath: "/etc/probe" }];
  const containers = [
    { name: "sidecar", image: "registry.example.com/sidecar" },
    { name: "probe", image: "registry.example.com/probe", volumeMounts },
  ];
  const volumes = [
    { name: "credentials", secret: { secretName } },
    { name: "config", configMap: { name: `${name}-config` } },
  ];
  return workload("Deployment", name, { containers, volumes }, options);
}

/** The ConfigMap of the deployment `name`. */
export function config(
  name,
  turboServer,
  { namespace = "turbonomic", key = "turbo.config", ...serverMeta } = {},
) {
  const json = {
    communicationConfig: {
      serverMeta: {
        proxy: `http://a:${CONFIG_PASSWORD}@proxy`,
        turboServer,
        clientSecret: CONFIG_PASSWORD,
        ...serverMeta,
      },
      restAPIConfig: { opsManagerPassword: `"targetName": "${CONFIG_PASSWORD}"` },
    },
    targetConfig: { targetName: `target of ${name}` },
  };
  const metadata = { name: `${name}-config`, namespace };
  return {
    apiVersion: "v1",
    kind: "ConfigMap",
    metadata,
    data: { [key]: JSON.stringify(json, null, 2) },
  };
}

/** A Secret with the credentials of one of the demo's clients, or with `values` if it has no ID. */
export function secret(name, { id, secret, ...values }, metadata = {}) {
  return {
    apiVersion: "v1",
    kind: "Secret",
    metadata: { name, namespace: "turbonomic", ...metadata },
    stringData: id ? { clientid: id, clientsecret: secret } : values,
  };
}

export function ownedBy(kind) {
  return { ownerReferences: [{ apiVersion: "example.com/v1", kind, name: "owner", uid: "1" }] };
}

/** A probe's client, for `demo.only`, that is due for rotation. */
export function probeClient(name, createdAt = 1_700_000_000) {
  return { name, role: "PROBE_ADMIN", methods: ["client_secret_post"], createdAt };
}

/** A report as discover.sh writes it. Each of `probes` has the cells that differ from a usual row. */
export function probeReport(probes) {
  const rows = probes.map((probe, index) => ({
    context: `cluster-${index}`,
    namespace: "turbonomic",
    deployment: "kubeturbo",
    kind: "Kubeturbo",
    secretName: "turbonomic-credentials",
    clientId: "",
    owner: "",
    address: "https://turbonomic.example.com",
    target: "",
    status: probe.clientId ? "client" : "no client",
    problem: "",
    scannedAt: "2026-01-15T09:00:00Z",
    clustersChecked: probes.length,
    ...probe,
  }));
  return [Object.keys(rows[0]), ...rows.map(Object.values)].join("\n");
}

export const SEALED_SECRET_DEFINITION = {
  apiVersion: "apiextensions.k8s.io/v1",
  kind: "CustomResourceDefinition",
  metadata: { name: "sealedsecrets.bitnami.com" },
  spec: {
    group: "bitnami.com",
    scope: "Namespaced",
    names: { kind: "SealedSecret", plural: "sealedsecrets" },
    versions: [
      {
        name: "v1alpha1",
        served: true,
        storage: true,
        schema: {
          openAPIV3Schema: { type: "object", "x-kubernetes-preserve-unknown-fields": true },
        },
      },
    ],
  },
};

/** A small client for the API server of one context in `startClusters`. */
export function apiOf(shell, index) {
  const kubectl = (args, input) => shell(`kubectl --kubeconfig kubeconfig-${index} ${args}`, input);
  const list = async (kind) =>
    JSON.parse(await kubectl(`get ${kind} --all-namespaces -o json`)).items;
  return {
    kubectl,
    list,
    create: (items) =>
      kubectl("create -f -", JSON.stringify({ apiVersion: "v1", kind: "List", items })),
    /** The names of each deployment's pods. A restart changes them. */
    async pods() {
      const pods = {};
      for (const { metadata } of await list("pods"))
        (pods[metadata.labels.app] ??= []).push(metadata.name);
      return pods;
    },
    /** Waits until this many pods are running. */
    started: (count) =>
      expect
        .poll(
          async () =>
            (await list("pods")).filter(({ status }) => status.phase === "Running").length,
        )
        .toBe(count),
    /** The decoded values of each Secret, by its name. */
    async values() {
      const decode = ({ data = {} }) =>
        Object.fromEntries(Object.entries(data).map(([key, value]) => [key, atob(value ?? "")]));
      return Object.fromEntries(
        (await list("secrets")).map((item) => [item.metadata.name, decode(item)]),
      );
    },
    secret: async (name) => (await list("secrets")).find(({ metadata }) => metadata.name === name),
  };
}

/** Runs `step` repeatedly until `work` has ended. */
export async function meanwhile(work, step) {
  let hasEnded = false;
  const result = work.finally(() => (hasEnded = true));
  while (!hasEnded) {
    await step();
    await setTimeout(300);
  }
  return result;
}
