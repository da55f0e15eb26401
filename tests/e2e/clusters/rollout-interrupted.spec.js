// Stops rollout.sh after each of its changes, and checks that the next run can go on or go back.
import { serveCharts, test } from "../support/cluster.js";
import { expect } from "../support/fixtures.js";
import { deployment, meanwhile, probeClient, secret } from "../support/probes.js";
import { output } from "../support/processes.js";
import { needs } from "../support/programs.js";
import {
  applyRows,
  clientsByName,
  pairOf,
  refuse,
  scriptForRow,
  unpackRollout,
} from "../support/rollout.js";
import { sealedSecretsOf } from "../support/sealed-secrets.js";

const SIGNALS = { TERM: 130, KILL: "SIGKILL" };

/** How many changes the script makes: for credentials that work, and for ones that are refused. */
const CHANGES = {
  secret: { good: 4, refused: 6 },
  sealed: { good: 4, refused: 6 },
  adopted: { good: 5, refused: 8 },
  helm: { good: 2, refused: 4 },
};

/** The plain Secret gets both signals in both kinds of run. The other routes get one in each. */
function casesOf(route) {
  const steps = (kind) => Array.from({ length: CHANGES[route][kind] }, (_, index) => index + 1);
  const cases = (kind, signal) =>
    steps(kind).map((step) => ({
      name: `${kind}-${signal.toLowerCase()}-${step}`,
      kind,
      signal,
      step,
    }));
  if (route !== "secret") return [...cases("good", "TERM"), ...cases("refused", "KILL")];
  return Object.keys(SIGNALS).flatMap((signal) => [
    ...cases("good", signal),
    ...cases("refused", signal),
  ]);
}

for (const route of Object.keys(CHANGES)) {
  test(`an interruption at any step loses nothing: ${route}`, async ({
    panel,
    demo,
    folder,
    gateway,
    clusters,
  }) => {
    needs("helm", "kubeseal");
    const { shell, env, apis } = await clusters(["only"]);
    const [api] = apis;
    const controller = await sealedSecretsOf(shell, api, folder);
    const repository = await serveCharts(shell, folder, gateway, ["kubeturbo"]);
    const cases = casesOf(route);
    const names = cases.map(({ name }) => name);
    const old = await demo.only(names.map((name) => probeClient(name)));
    const secrets = old.map((client) => secret(client.name, client));
    if (route === "helm") {
      for (const { name, id, secret } of old)
        await shell(`helm install ${name} charts/kubeturbo-1.0.0.tgz -n turbonomic --set name=${name} \
          --set restAPIConfig.turbonomicCredentialsSecretName=${name} \
          --set restAPIConfig.clientId=${btoa(id)} --set restAPIConfig.clientSecret=${btoa(secret)}`);
    } else {
      await (route === "sealed"
        ? Promise.all(secrets.map(controller.create))
        : api.create(secrets));
      await controller.reconcile();
      await api.create(names.map((name) => deployment(name, name)));
    }
    await api.started(names.length);
    const format = route === "adopted" ? "sealed" : route;
    await applyRows(
      panel,
      names,
      Object.fromEntries(names.map((name) => [name, format])),
      controller.certificate,
    );
    const rollout = await unpackRollout({ panel, folder, demo }, env);
    const clients = await clientsByName(demo);
    const refused = cases.filter(({ kind }) => kind === "refused");
    await refuse(
      demo,
      refused.map(({ name }) => `${name}-v2`),
    );
    const options = ["--yes", "--repo", repository];
    const withController = (work) =>
      format === "sealed" ? meanwhile(work, controller.reconcile) : work;
    const inEach = (cases, work) => withController(Promise.all(cases.map(work)));

    await inEach(cases, async (each) => {
      each.script = await scriptForRow({ folder, demo }, env, each.name, each);
      const { code, text } = await each.script.interrupted("apply", ...options);
      expect(code, `${each.name}: ${text}`).toBe(SIGNALS[each.signal]);
    });
    await controller.reconcile();
    const held = (values, name) =>
      pairOf({ id: values[name].clientid, secret: values[name].clientsecret });
    const interrupted = await api.values();
    for (const name of names)
      expect([name, `${name}-v2`].map((own) => pairOf(clients[own]))).toContainEqual(
        held(interrupted, name),
      );
    const leftovers = await output("sh", ["-c", "find ./*-bin -type f -exec cat {} +"], {
      cwd: folder,
    });
    for (const { secret } of Object.values(clients))
      for (const spelling of [secret, btoa(secret)]) expect(leftovers).not.toContain(spelling);

    await inEach(cases, async ({ name, kind, script }) => {
      const { code, text } = await script.whole(kind === "good" ? "apply" : "rollback", ...options);
      expect(code, `${name}: ${text}`).toBe(0);
    });
    const values = await api.values();
    for (const { name, kind } of cases) {
      expect(held(values, name), name).toEqual(
        pairOf(clients[kind === "good" ? `${name}-v2` : name]),
      );
      const other = clients[kind === "good" ? name : `${name}-v2`];
      expect(Object.values(values[name]), name).not.toContain(other.secret);
    }
    expect((await rollout("status")).text).toContain(
      `Connections confirmed: ${cases.length - refused.length}.`,
    );
    for (const { name } of refused)
      expect(
        await api.kubectl(`logs -n turbonomic -l app=${name} --all-containers`),
        name,
      ).toContain("registration succeeded");
  });
}

test("an interrupted rollback to a deleted client still returns to the new one", async ({
  panel,
  demo,
  folder,
  clusters,
}) => {
  const { env, apis } = await clusters(["only"]);
  const [api] = apis;
  const cases = [1, 2, 3, 4].map((step) => ({
    name: `step-${step}`,
    step,
    signal: step % 2 ? "KILL" : "TERM",
  }));
  const names = cases.map(({ name }) => name);
  const old = await demo.only(names.map((name) => probeClient(name)));
  const labels = { log: "quiet" };
  await api.create(
    old.flatMap((client) => [
      secret(client.name, client),
      deployment(client.name, client.name, { labels }),
    ]),
  );
  await applyRows(panel, names);
  const rollout = await unpackRollout({ panel, folder, demo }, env);
  await rollout("apply", "--yes");
  const before = await api.values();
  await refuse(demo, names);

  await Promise.all(
    cases.map(async (each) => {
      const script = await scriptForRow({ folder, demo }, env, each.name, each);
      expect((await script.interrupted("rollback", "--yes")).code).toBe(SIGNALS[each.signal]);
    }),
  );
  const result = await rollout("rollback", "--yes");
  for (const name of names) expect(result.line(`${name}-v2`)).toContain("has the new one again");
  expect(await api.values()).toEqual(before);
});
