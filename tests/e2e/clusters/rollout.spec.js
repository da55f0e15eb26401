// Runs the downloaded ZIP's rollout.sh against real Kubernetes API servers and controller managers.
import { access, writeFile } from "node:fs/promises";
import { makeCertificate } from "../support/certificates.js";
import { serveCharts, startClusters } from "../support/cluster.js";
import { POST } from "../support/demo.js";
import { expect, test } from "../support/fixtures.js";
import {
  SEALED_SECRET_DEFINITION,
  apiOf,
  deployment,
  meanwhile,
  oldSecret,
} from "../support/probes.js";
import { output, run } from "../support/processes.js";
import { needs } from "../support/programs.js";

const PROGRAMS = ["etcd", "kube-apiserver", "kube-controller-manager", "kubectl"];
const WEST = "-w $(touch owned) 'x', \"y\"";
const probe = (name) => ({ name, role: "PROBE_ADMIN", methods: [POST], createdAt: 1_700_000_000 });

async function unpack(panel, button, folder, env) {
  const target = `${folder}/un packed`;
  await output("unzip", ["-q", (await panel.download(button)).path, "-d", target]);
  return async (...args) => {
    const { code, stdout, stderr } = await run("bash", [`${target}/rollout.sh`, ...args], {
      cwd: folder,
      env,
    });
    const line = (name) => stdout.split("\n").findLast((line) => line.includes(`(${name}):`));
    return { code, text: stdout + stderr, line };
  };
}

test("a rotation is rolled out to two clusters, in all three formats", async ({
  panel,
  demo,
  folder,
  gateway,
}) => {
  needs(...PROGRAMS, "helm", "kubeseal");
  test.setTimeout(400_000);
  const { shell, env, stop } = await startClusters(folder, ["east", "west-admin"], {
    hasPods: true,
    unreachable: ["down"],
  });
  try {
    const [east, west] = [0, 1].map((index) => apiOf(shell, index));
    const repository = await serveCharts(shell, folder, gateway, ["kubeturbo", "other"]);
    await east.create([
      oldSecret("shared"),
      deployment("kubeturbo-release", "shared"),
      deployment("prom-prometurbo", "shared"),
      deployment("bystander", "shared-2"),
      oldSecret("of-helm", { labels: { "app.kubernetes.io/managed-by": "Helm" } }),
    ]);
    await west.create([
      SEALED_SECRET_DEFINITION,
      oldSecret("sealed"),
      deployment("sealed-probe", "sealed"),
    ]);
    await shell(`helm install ours kubeturbo --repo ${repository} --version 1.0.0 --kube-context west-admin \
      --namespace helm --create-namespace --set restAPIConfig.turbonomicCredentialsSecretName=its-own`);
    // This release also has a Secret with a client ID, but is not a probe.
    await shell(`helm install unrelated other --repo ${repository} --kube-context west-admin \
      --namespace unrelated --create-namespace --set replicas=0`);
    const markReady = () => Promise.all([east, west].map((api) => api.markPodsReady()));
    const allPods = async () => ({ ...(await east.pods()), ...(await west.pods()) });
    await expect.poll(async () => Object.keys(await allPods())).toHaveLength(5);
    await markReady();
    const before = await allPods();

    const quotedWest = `"${WEST.replaceAll('"', '""')}"`;
    const rows = {
      plain: "East,,shared,secret",
      owned: "east,,of-helm,secret",
      unused: "east,,unused,secret",
      sealed: `${quotedWest},,sealed,sealed`,
      helm: `${quotedWest},,,helm`,
      nowhere: "north,,shared,secret",
      offline: "down,,shared,secret",
    };
    const old = await demo.only(Object.keys(rows).map(probe));
    const { key, pem } = await makeCertificate();
    await panel.open("#/import");
    await panel.chooseFile(
      [
        "name,purpose,rotateAfter,cluster,namespace,secretName,format",
        ...Object.entries(rows).map(([name, rest]) => `${name},probe,1y,${rest}`),
      ].join("\n"),
    );
    await panel.chooseCertificates({ [`${WEST}.pem`]: pem });
    await expect(panel.button("Replace 7")).toBeVisible();
    await panel.button("Apply plan").click();
    await expect(panel.secrets).toContainText("If a row's format has changed");
    const rollout = await unpack(panel, "Download all", folder, env);
    const options = ["--map", `${WEST}=west-admin`, "--repo", repository, "--timeout=90"];

    const unasked = await rollout("apply", ...options);
    expect(unasked).toMatchObject({
      code: 1,
      text: expect.stringContaining("Nothing was changed"),
    });
    expect(unasked.line("plain-v2")).toMatch(
      /context east, apply .*restart kubeturbo-release prom-prometurbo$/,
    );
    expect((await rollout("status", ...options)).line("plain-v2")).toMatch(
      /NOT switched.*not hold the new/,
    );

    // The test acts as a slow Sealed Secrets controller, to check that the script waits for it.
    await writeFile(`${folder}/sealing.key`, key);
    let rounds = 0;
    const openSealedSecret = async () => {
      if ((await west.list("sealedsecrets")).length === 0 || ++rounds !== 4) return;
      expect((await west.pods())["sealed-probe"]).toEqual(before["sealed-probe"]);
      const [{ metadata }] = (await west.list("secrets")).filter(
        ({ metadata }) => metadata.name === "sealed",
      );
      expect(metadata.annotations["sealedsecrets.bitnami.com/managed"]).toBe("true");
      const sealed = await west.kubectl("get sealedsecret sealed -n turbonomic -o json");
      const opened = await shell(
        "kubeseal --recovery-unseal --recovery-private-key sealing.key",
        sealed,
      );
      await west.kubectl("apply -f -", opened);
    };
    const first = await meanwhile(rollout("apply", "--yes", ...options), () =>
      markReady().then(openSealedSecret),
    );
    expect(first.code).toBe(1);
    for (const [name, status] of Object.entries({
      plain: /East turbonomic\/shared .*: switched$/,
      sealed: /: switched$/,
      helm: /helm\/its-own .*: switched$/,
      owned: /Helm owns the Secret.*"Helm values"/,
      unused: /no deployment mounts/,
      nowhere: /no context/,
      offline: /kubectl failed.*refused/,
    })) {
      expect(first.line(`${name}-v2`)).toMatch(status);
      const { id } = old.find((client) => client.name === name);
      expect(first.text.includes(`  ${name} (${id})`)).toBe(
        ["plain", "sealed", "helm"].includes(name),
      );
    }
    expect(first.text).toMatch(/not finished[^]*\n {2}down\n[^]*north/);

    const after = await allPods();
    expect(Object.keys(after).filter((name) => after[name].join() === before[name].join())).toEqual(
      ["bystander"],
    );
    const secrets = [...(await east.list("secrets")), ...(await west.list("secrets"))];
    const data = (name) => secrets.find(({ metadata }) => metadata.name === name).data;
    for (const name of ["shared", "sealed", "its-own"]) {
      const { clientid, clientsecret } = data(name);
      expect(
        await demo.probeStatus({ clientid: atob(clientid), clientsecret: atob(clientsecret) }),
      ).toBe(200);
    }
    for (const name of ["of-helm", "turbonomic-credentials"])
      expect(atob(data(name).clientid)).toBe("old");
    const releases = () => shell("helm list --kube-context west-admin -n helm --no-headers");
    expect(await releases()).toMatch(/^ours\s+helm\s+2\s.*kubeturbo-1\.0\.0/);

    const second = await rollout("apply", "--yes", ...options);
    expect(second.text).toContain("3 of 7 have switched");
    expect(await allPods()).toEqual(after);
    expect(await releases()).toMatch(/^ours\s+helm\s+2\s/);

    const script = await shell("cat 'un packed/rollout.sh'");
    for (const { secret } of await demo.clients())
      for (const spelling of [secret, btoa(secret)])
        expect(script + unasked.text + first.text).not.toContain(spelling);
    expect(await shell("kubectl config current-context")).toBe("east\n");
    await expect(access(`${folder}/owned`)).rejects.toThrow();
  } finally {
    await stop();
  }
});

test("the restart command switches a probe whose Secret was applied separately", async ({
  panel,
  folder,
}) => {
  needs(...PROGRAMS);
  test.setTimeout(300_000);
  const { shell, env, stop } = await startClusters(folder, ["only"], { hasPods: true });
  try {
    const api = apiOf(shell, 0);
    await api.create([
      oldSecret("turbonomic-credentials"),
      deployment("kubeturbo", "turbonomic-credentials"),
    ]);
    await expect.poll(api.pods).toHaveProperty("kubeturbo");
    await api.markPodsReady();
    const before = await api.pods();
    await panel.open("#/new");
    await panel.create({ name: "one", purpose: "Kubeturbo or Prometurbo" });
    const rollout = await unpack(panel, "Download with rollout script", folder, env);

    const early = await rollout("restart", "--yes", "--timeout", "1");
    expect(early.text).toMatch(/in the context only[^]*after 1 s, the Secret does not hold/);
    expect(await api.pods()).toEqual(before);

    await shell("kubectl apply -f 'un packed/turbonomic-one-secret.yaml'");
    expect(await rollout("status")).toMatchObject({
      code: 1,
      text: expect.stringContaining("created before the Secret changed"),
    });
    const onTerminal = (answer) =>
      run("script", ["-qec", "bash 'un packed/rollout.sh' restart --timeout 2", "/dev/null"], {
        cwd: folder,
        env,
        input: answer,
      });
    expect((await onTerminal("n\n")).stdout).toContain("Nothing was changed");
    expect(await api.pods()).toEqual(before);
    expect(await onTerminal("y\n")).toMatchObject({
      code: 1,
      stdout: expect.stringContaining("NOT switched"),
    });

    const done = await meanwhile(rollout("restart", "--yes"), api.markPodsReady);
    expect([done.code, (await rollout("status")).code]).toEqual([0, 0]);
    expect((await api.pods()).kubeturbo).not.toContain(before.kubeturbo[0]);
  } finally {
    await stop();
  }
});

test("a rotation without clusters warns of earlier files, and its script refuses a shared Secret", async ({
  panel,
  demo,
  folder,
}) => {
  needs(...PROGRAMS);
  const { shell, env, stop } = await startClusters(folder, ["only"]);
  try {
    await demo.only(["a", "b"].map(probe));
    await panel.open();
    await panel.field("Select this page").check();
    await panel.button("Replace selected").click();
    await panel.button("Apply plan").click();
    await expect(panel.secrets).toContainText(/delete the earlier files.*“cluster”/);
    const rollout = await unpack(panel, "Download all", folder, env);
    expect((await rollout("apply", "--yes")).line("a-v2")).toContain(
      "another client has the same Secret",
    );
    expect(await shell("kubectl get secrets -n turbonomic -o name")).toBe("");
    for (const args of [[], ["apply", "--timeout", "soon"], ["apply", "--map", "typo=only"]])
      expect((await rollout(...args)).code).toBe(2);
  } finally {
    await stop();
  }
});
