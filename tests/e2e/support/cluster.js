// Real Kubernetes API servers on loopback. A controller manager can create pod objects, but no
// container ever runs.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFile, writeFile } from "node:fs/promises";
import { makeCertificate } from "./certificates.js";
import { test as base, expect } from "./fixtures.js";
import { startKubelet } from "./kubelet.js";
import { freePort } from "./ports.js";
import { apiOf } from "./probes.js";
import { ROOT, output } from "./processes.js";
import { needs } from "./programs.js";

export const loopback = async (scheme) => `${scheme}://127.0.0.1:${await freePort()}`;

/** `servers` has the URL for each context. The first context is the current one. */
function kubeconfig(servers) {
  const names = Object.keys(servers);
  return JSON.stringify({
    clusters: names.map((name) => ({
      name,
      cluster: {
        server: servers[name],
        "certificate-authority": "pem",
        "tls-server-name": "localhost",
      },
    })),
    users: ["test", "limited"].map((name) => ({ name, user: { token: name } })),
    contexts: names.map((name) => ({ name, context: { cluster: name, user: "test" } })),
    "current-context": names[0],
  });
}

/**
 * Starts an API server for each of `names`, which are also their contexts. The contexts in
 * `unreachable` have no server. `shell(script, input)` runs commands in `folder`. With a `demo`,
 * pods run as probes of that demo. The user "limited" has no rights until a test grants some.
 */
export async function startClusters(folder, names, { demo, unreachable = [] } = {}) {
  const store = await loopback("http");
  const servers = {};
  for (const name of [...names, ...unreachable]) servers[name] = await loopback("https");
  const { key, pem } = await makeCertificate();
  const files = {
    key,
    pem,
    tokens: "test,test,test,system:masters\nlimited,limited,limited",
    kubeconfig: kubeconfig(servers),
  };
  for (const [index, name] of names.entries())
    files[`kubeconfig-${index}`] = kubeconfig({ [name]: servers[name] });
  for (const [name, text] of Object.entries(files))
    await writeFile(`${folder}/${name}`, text, { mode: 0o600 });

  const processes = [];
  const start = (program, options) => {
    const args = Object.entries(options).map(([name, value]) => `--${name}=${value}`);
    const child = spawn(program, args, { cwd: folder, stdio: "ignore" });
    processes.push({ child, end: once(child, "close") });
  };
  const kubelets = [];
  const stop = async () => {
    await Promise.all(kubelets.map((kubelet) => kubelet.stop()));
    await Promise.all(processes.map(({ child, end }) => child.kill("SIGKILL") && end));
  };
  const env = { KUBECONFIG: `${folder}/kubeconfig`, HOME: folder };
  const shell = (script, input) => output("sh", ["-ec", script], { cwd: folder, env, input });

  start("etcd", {
    "listen-client-urls": store,
    "advertise-client-urls": store,
    "listen-peer-urls": await loopback("http"),
  });
  for (const [index, name] of names.entries()) {
    start("kube-apiserver", {
      "etcd-servers": store,
      "etcd-prefix": `/cluster-${index}`,
      "bind-address": "127.0.0.1",
      "advertise-address": "127.0.0.1",
      "secure-port": new URL(servers[name]).port,
      "endpoint-reconciler-type": "none",
      "disable-admission-plugins": "ServiceAccount",
      "service-cluster-ip-range": "10.0.0.0/24",
      "tls-cert-file": "pem",
      "tls-private-key-file": "key",
      "token-auth-file": "tokens",
      "authorization-mode": "RBAC",
      "service-account-issuer": servers[name],
      "service-account-key-file": "pem",
      "service-account-signing-key-file": "key",
    });
  }
  try {
    for (const [index, name] of names.entries()) {
      const kubectl = `kubectl --kubeconfig kubeconfig-${index}`;
      await expect(() => shell(`${kubectl} get --raw /readyz`)).toPass({ timeout: 90_000 });
      await shell(`${kubectl} create namespace turbonomic`);
      if (!demo) continue;
      kubelets.push(await startKubelet(servers[name], { key, pem }, demo));
      start("kube-controller-manager", {
        kubeconfig: `kubeconfig-${index}`,
        controllers: "deployment,replicaset",
        "leader-elect": false,
        "secure-port": 0,
        "kube-api-qps": 200,
      });
    }
  } catch (error) {
    await stop();
    throw error;
  }
  return { shell, env, stop, kubelets, apis: names.map((_, index) => apiOf(shell, index)) };
}

/** Serves the stand-in chart under these names, each in the versions 1.0.0 and 2.0.0. */
export async function serveCharts(shell, folder, gateway, names) {
  await shell(`
    for name in ${names.join(" ")}; do
      cp -R '${ROOT}/tests/fixtures/chart' $name
      sed "s/^name: .*/name: $name/" '${ROOT}/tests/fixtures/chart/Chart.yaml' >$name/Chart.yaml
      for version in 1.0.0 2.0.0; do helm package $name --version $version -d charts; done
      rm -r $name
    done
    helm repo index charts`);
  const intercept = async ({ url }, outgoing) =>
    outgoing.end(await readFile(`${folder}/charts${url}`));
  return (await gateway("", { intercept })).url;
}

export const test = base.extend({
  /** `clusters(names, unreachable)` starts clusters whose pods run as probes of the test's demo. */
  clusters: async ({ folder, demo }, use) => {
    needs("etcd", "kube-apiserver", "kube-controller-manager", "kubectl");
    base.setTimeout(400_000);
    let started;
    await use(
      async (names, unreachable) =>
        (started = await startClusters(folder, names, { demo, unreachable })),
    );
    await started?.stop();
  },

  /** `cluster(script, input)` runs a script in `folder`. kubectl and Helm use the test cluster. */
  cluster: async ({ folder }, use) => {
    needs("etcd", "kube-apiserver", "kubectl");
    const { shell, stop } = await startClusters(folder, ["test"]);
    await use(shell);
    await stop();
  },
});
