// Runs the downloaded ZIP's rollout.sh against real Kubernetes API servers and controller managers.
import { access, writeFile } from "node:fs/promises";
import { makeCertificate } from "../support/certificates.js";
import { serveCharts, test } from "../support/cluster.js";
import { expect } from "../support/fixtures.js";
import {
  PROBE_MOUNT,
  SEALED_SECRET_DEFINITION,
  deployment,
  meanwhile,
  probeClient,
  secret,
  workload,
} from "../support/probes.js";
import { run } from "../support/processes.js";
import { needs } from "../support/programs.js";
import { unpackRollout } from "../support/rollout.js";

const WEST = "-w $(touch owned) 'x', \"y\"";

test("a rotation is rolled out to two clusters, in three formats, and its link opens the old clients", async ({
  panel,
  demo,
  folder,
  gateway,
  clusters,
}) => {
  needs("helm", "kubeseal");
  const { shell, env, apis } = await clusters(["east", "west-admin"], ["down"]);
  const [east, west] = apis;
  const quotedWest = `"${WEST.replaceAll('"', '""')}"`;
  const rows = {
    plain: "East,,shared,secret",
    unused: "east,,unused,secret",
    sealed: `${quotedWest},,sealed,sealed`,
    helm: `${quotedWest},,,helm`,
    nowhere: "north,,shared,secret",
    offline: "down,,shared,secret",
  };
  const [plain, , sealed, helm] = await demo.only(
    Object.keys(rows).map((name) => probeClient(name)),
  );
  const repository = await serveCharts(shell, folder, gateway, ["kubeturbo", "other"]);
  await east.create([
    secret("shared", plain),
    deployment("kubeturbo-release", "shared"),
    deployment("prom-prometurbo", "shared"),
    deployment("bystander", "shared-2"),
  ]);
  await west.create([
    SEALED_SECRET_DEFINITION,
    secret("sealed", sealed),
    deployment("sealed-probe", "sealed"),
  ]);
  await shell(`helm install ours kubeturbo --repo ${repository} --version 1.0.0 --kube-context west-admin \
    --namespace helm --create-namespace --set restAPIConfig.turbonomicCredentialsSecretName=its-own \
    --set restAPIConfig.clientId=${btoa(helm.id)}`);
  // This release also has a Secret with a client ID, but is not a probe.
  await shell(`helm install unrelated other --repo ${repository} --kube-context west-admin \
    --namespace unrelated --create-namespace --set replicas=0`);
  const allPods = async () => ({ ...(await east.pods()), ...(await west.pods()) });
  await east.started(3);
  await west.started(2);
  const before = await allPods();

  const { key, pem } = await makeCertificate();
  await panel.open("#/import");
  await panel.chooseFile(
    [
      "name,purpose,rotateAfter,cluster,namespace,secretName,format",
      ...Object.entries(rows).map(([name, rest]) => `${name},probe,1y,${rest}`),
    ].join("\n"),
  );
  await panel.chooseCertificates({ [`${WEST}.pem`]: pem });
  await expect(panel.button("Replace 6")).toBeVisible();
  await panel.button("Apply plan").click();
  const rollout = await unpackRollout({ panel, folder, demo }, env);
  const options = ["--map", `${WEST}=west-admin`, "--repo", repository, "--timeout=90"];

  const unasked = await rollout("apply", ...options);
  expect(unasked).toMatchObject({ code: 1, text: expect.stringContaining("Nothing was changed") });
  expect(unasked.line("plain-v2")).toMatch(
    /context east, apply .*restart kubeturbo-release prom-prometurbo$/,
  );
  expect(unasked.text).not.toContain("Warning");
  expect((await rollout("status", ...options)).line("plain-v2")).toMatch(
    /NOT switched.*not hold the new/,
  );

  // The test acts as a slow Sealed Secrets controller, to check that the script waits for it.
  await writeFile(`${folder}/sealing.key`, key);
  let rounds = 0;
  const openSealedSecret = async () => {
    if ((await west.list("sealedsecrets")).length === 0 || ++rounds !== 4) return;
    expect((await west.pods())["sealed-probe"]).toEqual(before["sealed-probe"]);
    const { metadata } = await west.secret("sealed");
    expect(metadata.annotations["sealedsecrets.bitnami.com/managed"]).toBe("true");
    const sealed = await west.kubectl("get sealedsecret sealed -n turbonomic -o json");
    const opened = await shell(
      "kubeseal --recovery-unseal --recovery-private-key sealing.key",
      sealed,
    );
    await west.kubectl("apply -f -", opened);
  };
  const first = await meanwhile(rollout("apply", "--yes", ...options), openSealedSecret);
  expect(first.code).toBe(1);
  for (const [name, status] of Object.entries({
    plain: /East turbonomic\/shared .*: switched, and connected/,
    sealed: /: switched, and connected/,
    helm: /helm\/its-own .*: switched, and connected/,
    unused: /no deployment mounts/,
    nowhere: /no context/,
    offline: /kubectl failed.*refused/,
  }))
    expect(first.line(`${name}-v2`)).toMatch(status);
  expect(first.link).toBeUndefined();
  expect(first.text).toMatch(
    /not searched in full:\n {2}north: .*no context.*\n {2}down: .*refused/,
  );
  expect(first.text).toMatch(/not finished[^]*\n {2}down\n[^]*north/);

  const after = await allPods();
  expect(Object.keys(after).filter((name) => after[name].join() === before[name].join())).toEqual([
    "bystander",
  ]);
  expect(atob((await west.secret("turbonomic-credentials")).data.clientid)).toBe("old");
  const releases = () => shell("helm list --kube-context west-admin -n helm --no-headers");
  expect(await releases()).toMatch(/^ours\s+helm\s+2\s.*kubeturbo-1\.0\.0/);

  const second = await rollout(
    "apply",
    "--yes",
    ...options,
    "--ignore-cluster=North",
    "--ignore-cluster",
    "down",
  );
  expect(second.text).toContain("3 of 6 have switched");
  expect(second.offeredIds).toEqual([plain.id, sealed.id, helm.id]);
  expect(second.text).toContain(`  plain (${plain.id})`);
  expect(second.text).toContain(`that hold an old client:\n  East\n  ${WEST}\n`);
  expect(await allPods()).toEqual(after);
  expect(await releases()).toMatch(/^ours\s+helm\s+2\s/);
  expect(await shell("kubectl config current-context")).toBe("east\n");
  await expect(access(`${folder}/owned`)).rejects.toThrow();

  await panel.done();
  await panel.page.goto(`${second.link}&sort=name`);
  await expect(panel.names).toHaveText(["helm", "plain", "sealed"]);
});

test("an old client is offered only when every consumer that is known has connected", async ({
  panel,
  demo,
  folder,
  clusters,
}) => {
  const { env, apis } = await clusters(["only"]);
  const [api] = apis;
  // Each row has a Secret and a deployment of its own name, and gives its old client and its log.
  const rows = {
    refused: ["refused", "refused"],
    tokenless: ["tokenless", "tokenlessButRegistered"],
    silent: ["silent", "unknown"],
    unreadable: ["unreadable", "missing"],
    "pair-1": ["pair"],
    "pair-2": ["pair"],
    "mixed-1": ["mixed"],
    "mixed-2": ["mixed", "unknown"],
    half: ["half"],
    env: ["env"],
    renamed: ["renamed"],
  };
  const names = [...new Set(Object.values(rows).map(([old]) => old))];
  const clients = await demo.only(names.map((name) => probeClient(name)));
  const old = Object.fromEntries(clients.map((client) => [client.name, client]));
  const variables = [{ name: "ID", valueFrom: { secretKeyRef: { name: "env", key: "clientid" } } }];
  const volumes = [{ name: "credentials", secret: { secretName: "env" } }];
  const probes = Object.entries(rows).flatMap(([name, [client, log]]) => [
    secret(name, old[client]),
    deployment(name, name, { labels: { log } }),
  ]);
  probes.at(-1).spec.template.spec.volumes[0].secret.items = [{ key: "id", path: "clientid" }];
  await api.create([
    ...probes,
    workload("Deployment", "exporter", { containers: [{ name: "a", image: "a", env: variables }] }),
    workload("StatefulSet", "idle", {
      containers: [{ name: "a", image: "a", volumeMounts: [PROBE_MOUNT] }],
      volumes,
    }),
  ]);
  await api.started(12);
  await panel.open("#/import");
  await panel.chooseFile(
    [
      "name,purpose,rotateAfter,secretName,clientId",
      ...Object.entries(rows).map(
        ([name, [client]]) => `${name},probe,1y,${name},${old[client].id}`,
      ),
      `other-half,no such purpose,,,${old.half.id}`,
    ].join("\n"),
  );
  await panel.button("Apply plan").click();
  await expect(panel.secrets).toContainText("11 clients created.");
  const rollout = await unpackRollout({ panel, folder, demo }, env);

  const result = await rollout("apply", "--yes");
  expect(result.code).toBe(1);
  expect(result.line("refused-v2")).toMatch(/NOT connected: the instance refused.*Check/);
  expect(result.line("tokenless-v2")).toMatch(/NOT connected: .*without a token/);
  expect(result.line("silent-v2")).toMatch(/switched, but its connection is not confirmed/);
  expect(result.line("unreadable-v2")).toMatch(/not confirmed, because the log could not be read/);
  expect(result.line("renamed-v2")).toMatch(/not confirmed, because no container is known to read/);
  expect(result.text).toMatch(/To check by hand: kubectl .* logs silent-\S+ --container=probe/);
  expect(result.text).toMatch(/does not restart them: Deployment\/exporter StatefulSet\/idle/);
  expect(result.text).toMatch(/still run with the old credentials.*: Deployment\/exporter\n/);
  expect(result.text).toContain("Keep the old client half for now");
  expect(result.offeredIds).toEqual([old.pair.id]);
  const pairs = (await demo.clients()).filter(({ name }) => name.startsWith("pair-"));
  expect(result.parameters.get("replacements").split(",").sort()).toEqual(
    pairs.map(({ id }) => `${old.pair.id}:${id}`).sort(),
  );
  expect(Math.abs(Date.parse(result.parameters.get("proved")) - Date.now())).toBeLessThan(60_000);

  await api.kubectl("delete pod -n turbonomic -l app=exporter");
  expect((await rollout("status")).offeredIds).toEqual([old.pair.id, old.env.id]);
});

test("the restart command switches a probe whose Secret was applied separately", async ({
  panel,
  demo,
  folder,
  clusters,
}) => {
  const { shell, env, apis, kubelets } = await clusters(["only"]);
  const [api] = apis;
  await api.create([
    secret("turbonomic-credentials", { username: "a" }),
    deployment("kubeturbo", "turbonomic-credentials", { labels: { log: "missing" } }),
  ]);
  await api.started(1);
  const before = await api.pods();
  await panel.open("#/new");
  await panel.create({ name: "one", purpose: "Kubeturbo or Prometurbo" });
  const rollout = await unpackRollout({ panel, folder, demo }, env, "Download with rollout script");

  const early = await rollout("restart", "--yes", "--timeout", "1");
  expect(early.text).toMatch(/in the context only[^]*after 1 s, the Secret does not hold/);
  expect(await api.pods()).toEqual(before);

  await shell("kubectl replace -f - <'un packed, here/unencrypted/turbonomic-one.yaml'");
  expect(await rollout("status")).toMatchObject({
    code: 1,
    text: expect.stringContaining("created before the Secret changed"),
  });
  const onTerminal = (input) =>
    run("script", ["-qec", "bash un*/rollout.sh restart --timeout 2", "/dev/null"], {
      cwd: folder,
      env,
      input,
    });
  expect((await onTerminal("n\n")).stdout).toContain("Nothing was changed");
  expect(await api.pods()).toEqual(before);
  kubelets[0].isPaused = true;
  expect(await onTerminal("y\n")).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("NOT switched"),
  });

  // A connection that is not confirmed does not fail the script.
  kubelets[0].isPaused = false;
  expect([(await rollout("restart", "--yes")).code, (await rollout("status")).code]).toEqual([
    0, 0,
  ]);
  expect((await api.pods()).kubeturbo).not.toContain(before.kubeturbo[0]);

  // A second manager that applies the same values gets an entry without a time.
  await shell(
    "kubectl apply --server-side --field-manager=second -f - <'un packed, here/unencrypted/turbonomic-one.yaml'",
  );
  expect((await rollout("status")).code).toBe(0);
  await api.kubectl(
    `patch secret turbonomic-credentials -n turbonomic -p '{"metadata":{"managedFields":[{}]}}'`,
  );
  expect((await rollout("status")).text).toContain("only a restart can show");
  expect((await rollout("restart", "--yes")).code).toBe(0);
});

test("the script refuses two rows whose clusters turn out to be one", async ({
  panel,
  demo,
  folder,
  clusters,
}) => {
  const { shell, env, apis } = await clusters(["only"]);
  await apis[0].create([deployment("kubeturbo", "turbonomic-credentials")]);
  await demo.only(["a", "b"].map((name) => probeClient(name)));
  await panel.open();
  await panel.field("Select this page").check();
  await panel.button("Replace selected").click();
  await panel.field("Cluster for a").fill("only");
  await panel.field("Cluster for b").fill("alias");
  await panel.button("Apply plan").click();
  const rollout = await unpackRollout({ panel, folder, demo }, env);
  expect((await rollout("apply", "--yes", "--map", "alias=only")).line("a-v2")).toContain(
    "another client has the same Secret",
  );
  expect(await shell("kubectl get secrets -n turbonomic -o name")).toBe("");
  for (const args of [
    [],
    ["apply", "--timeout", "soon"],
    ["apply", "--map", "typo=only"],
    ["status", "--ignore-cluster", "typo"],
  ])
    expect((await rollout(...args)).code).toBe(2);
});
