// rollout.sh changes nothing in a Helm release but the credentials, and can go back.
import { serveCharts, test } from "../support/cluster.js";
import { expect } from "../support/fixtures.js";
import { probeClient } from "../support/probes.js";
import { ROOT } from "../support/processes.js";
import { needs } from "../support/programs.js";
import {
  UNPACKED,
  applyRows,
  clientsByName,
  pairOf,
  refuse,
  unpackRollout,
} from "../support/rollout.js";

const POLICY = {
  apiVersion: "networking.k8s.io/v1",
  kind: "NetworkPolicy",
  metadata: { name: "ours" },
  spec: { podSelector: {} },
};

test("only an upgrade that changes just the Secret runs, and a failed one is rolled back", async ({
  panel,
  demo,
  folder,
  gateway,
  clusters,
}) => {
  needs("helm");
  const { shell, env, apis } = await clusters(["only"]);
  const [api] = apis;
  const names = ["refused", "edited", "patched", "rekeyed", "part"];
  await demo.only(names.map((name) => probeClient(name)));
  const old = await clientsByName(demo);
  const repository = await serveCharts(shell, folder, gateway, ["kubeturbo"]);
  await shell(`
    tar -xzf charts/kubeturbo-1.0.0.tgz && mv kubeturbo clone
    echo '${JSON.stringify(POLICY)}' | kubectl create --dry-run=client -f - -o yaml >clone/templates/policy.yaml
    mkdir -p umbrella/charts && cp charts/kubeturbo-1.0.0.tgz umbrella/charts
    sed 's/^name: .*/name: platform/' '${ROOT}/tests/fixtures/chart/Chart.yaml' >umbrella/Chart.yaml`);
  const deploy = (verb, name, chart, { id, secret }, prefix = "") => {
    const values = {
      name,
      "restAPIConfig.turbonomicCredentialsSecretName": name,
      "restAPIConfig.clientId": btoa(id),
      "restAPIConfig.clientSecret": btoa(secret),
    };
    const options = Object.entries(values).map(([key, value]) => `--set ${prefix}${key}=${value}`);
    return shell(`helm ${verb} ${name} ${chart} --namespace turbonomic ${options.join(" ")}`);
  };
  for (const name of ["refused", "patched", "rekeyed"])
    await deploy("install", name, "charts/kubeturbo-1.0.0.tgz", old[name]);
  await deploy("install", "edited", "./clone", old.edited);
  await deploy("install", "part", "./umbrella", old.part, "kubeturbo.");
  const setImage = (tag) =>
    api.kubectl(
      `set image deployment/patched -n turbonomic consumer=registry.example.com/consumer:${tag}`,
    );
  await setImage("newer");
  await api.kubectl(
    `patch secret rekeyed -n turbonomic -p '{"stringData":{"clientsecret":"corrected"}}'`,
  );
  const credentials = async () => {
    const values = await api.values();
    return names.map((name) => values[name]);
  };
  const before = await credentials();
  await applyRows(panel, names, Object.fromEntries(names.map((name) => [name, "helm"])));
  const rollout = await unpackRollout({ panel, folder, demo }, env);
  const apply = () => rollout("apply", "--yes", "--repo", repository);
  await refuse(demo, ["refused-v2"]);

  const result = await apply();
  expect(result).toMatchObject({ code: 1, link: undefined });
  for (const [name, outcome] of Object.entries({
    refused: /NOT connected: the instance refused.*put back.*It has connected with them/,
    edited:
      /would change more than the credentials: NetworkPolicy\/ours\n[^]*--values [^]*rollout.sh restart/,
    patched: /would undo manual changes to Deployment.turbonomic.patched/,
    rekeyed: /would undo manual changes to Secret.turbonomic.rekeyed/,
    part: /part of the chart platform[^]*rollout.sh restart/,
  }))
    expect(result.row(`${name}-v2`)).toMatch(outcome);
  expect(await credentials()).toEqual(before);
  expect(await api.list("networkpolicies")).toHaveLength(1);

  // Helm 4 writes the Secret, and then fails on the conflict.
  const upgrade = `helm upgrade patched charts/kubeturbo-1.0.0.tgz -n turbonomic --reuse-values -f - <'${UNPACKED}/unencrypted/only/turbonomic/patched.values.yaml'`;
  await expect(shell(upgrade)).rejects.toThrow("UPGRADE FAILED");
  const created = await clientsByName(demo);
  await deploy("upgrade", "part", "./umbrella", created["part-v2"], "kubeturbo.");
  for (const command of ["restart", "status"]) {
    const { line, offeredIds } = await rollout(command, "--yes", "--timeout=15");
    expect(line("patched-v2")).toContain("would restore the old client");
    expect(offeredIds).toEqual([old.part.id]);
  }

  await setImage("1.0.0");
  expect((await apply()).offeredIds).toEqual([old.patched.id, old.part.id]);
  expect((await api.values()).patched).toMatchObject(pairOf(created["patched-v2"]));
});
