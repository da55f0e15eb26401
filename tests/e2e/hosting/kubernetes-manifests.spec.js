import { expect, test } from "@playwright/test";
import { readFile } from "node:fs/promises";
import { HTTPRoute } from "@kubernetes-models/gateway-api/gateway.networking.k8s.io/v1";
import YAML from "yaml";
import { ROOT, output, validateManifests } from "../support/processes.js";

import { needs } from "../support/programs.js";

async function build(overlay) {
  needs("kubectl");
  const text = await output("kubectl", ["kustomize", `deploy/kubernetes/${overlay}`]);
  return YAML.parseAllDocuments(text).map((document) => document.toJS());
}

const find = (resources, kind) => resources.find((resource) => resource.kind === kind);

for (const overlay of ["base", "gateway", "ingress", "openshift"]) {
  test(`the ${overlay} manifests pass kubernetes-validate, and are consistent`, async () => {
    const resources = await build(overlay);
    // kubernetes-validate has no schema for the kinds of OpenShift and the Gateway API.
    const plain = resources.filter(({ apiVersion }) => !/^(route|gateway)\./.test(apiVersion));
    await validateManifests(plain.map((resource) => JSON.stringify(resource)).join("\n---\n"));
    expect(new Set(resources.map(({ metadata }) => metadata.namespace))).toEqual(
      new Set(["turbonomic"]),
    );

    const pod = find(resources, "Deployment").spec.template;
    const [container] = pod.spec.containers;
    const [, version] = (await readFile(`${ROOT}/Cargo.toml`, "utf8")).match(/^version = "(.*)"/m);
    expect(container.image.split(":")[1]).toBe(version);
    expect(container.envFrom[0].configMapRef.name).toBe(find(resources, "ConfigMap").metadata.name);
    expect(pod.metadata.labels).toMatchObject(find(resources, "Service").spec.selector);
    expect(
      pod.spec.securityContext.runAsNonRoot && container.securityContext.readOnlyRootFilesystem,
    ).toBe(true);
  });
}

test("the Ingress and the OpenShift Route send the panel's path to its Service", async () => {
  const resources = await build("ingress");
  const path = find(resources, "ConfigMap").data.PANEL_PATH.slice(0, -1);
  const { metadata, spec } = find(resources, "Service");
  const [name, port] = [metadata.name, spec.ports[0].name];
  const rules = resources.filter(({ kind }) => kind === "Ingress").map(({ spec }) => spec.rules[0]);
  expect(rules.map(({ http }) => http.paths[0])).toMatchObject([
    { path, backend: { service: { name, port: { name: port } } } },
    { path: "/", backend: { service: { name: "nginx", port: { name: "https-nginx" } } } },
  ]);
  expect(rules[0].host).toBe(rules[1].host);
  expect(find(await build("openshift"), "Route").spec).toMatchObject({
    path,
    to: { name },
    port: { targetPort: port },
  });
});

test("the Gateway's routes fit their schema, and send the panel's path to its Service", async () => {
  const resources = await build("gateway");
  const routes = resources.filter(({ kind }) => kind === "HTTPRoute");
  for (const route of routes) new HTTPRoute(route).validate();
  const { metadata, spec } = find(resources, "Service");
  const path = find(resources, "ConfigMap").data.PANEL_PATH.slice(0, -1);
  expect(
    routes.map(({ spec }) => [spec.rules[0].matches[0].path.value, spec.rules[0].backendRefs[0]]),
  ).toEqual([
    [path, { name: metadata.name, port: spec.ports[0].port }],
    ["/", { name: "nginx", port: 443 }],
  ]);
  expect(routes[0].spec.hostnames).toEqual(routes[1].spec.hostnames);
});

test("the validator rejects an invalid manifest", async () => {
  const service = {
    apiVersion: "v1",
    kind: "Service",
    metadata: { name: "a" },
    spec: { prots: [] },
  };
  await expect(validateManifests(YAML.stringify(service))).rejects.toThrow("prots");
});
