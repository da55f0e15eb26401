// Stand-ins for probes, and for the parts of a cluster that the tests do not have.
import { setTimeout } from "node:timers/promises";

export function deployment(name, secretName, namespace = "turbonomic") {
  const labels = { app: name };
  const containers = [{ name: "probe", image: "registry.example.com/probe" }];
  const volumes = [{ name: "credentials", secret: { secretName } }];
  return {
    apiVersion: "apps/v1",
    kind: "Deployment",
    metadata: { name, namespace },
    spec: {
      selector: { matchLabels: labels },
      template: { metadata: { labels }, spec: { containers, volumes } },
    },
  };
}

export function oldSecret(name, metadata = {}) {
  return {
    apiVersion: "v1",
    kind: "Secret",
    metadata: { name, namespace: "turbonomic", ...metadata },
    stringData: { clientid: "old", clientsecret: "old" },
  };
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
    /** Marks the current pods as ready, because the test clusters have no kubelet. */
    async markPodsReady() {
      const waiting = (await list("pods")).filter(({ status }) => status.phase !== "Running");
      const status = { phase: "Running", conditions: [{ type: "Ready", status: "True" }] };
      const items = waiting.map(({ apiVersion, kind, metadata: { name, namespace } }) => ({
        apiVersion,
        kind,
        metadata: { name, namespace },
        status,
      }));
      if (items.length === 0) return;
      const apply = "apply --server-side --force-conflicts --subresource status -f -";
      // A pod may have been deleted meanwhile.
      await kubectl(apply, JSON.stringify({ apiVersion: "v1", kind: "List", items })).catch(
        () => {},
      );
    },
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
