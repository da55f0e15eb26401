// No run of rollout.sh leaves a probe worse off than it found it.
import { readFile, writeFile } from "node:fs/promises";
import { test } from "../support/cluster.js";
import { expect } from "../support/fixtures.js";
import {
  CONFIG_PASSWORD,
  config,
  deployment,
  meanwhile,
  probeClient,
  secret,
} from "../support/probes.js";
import { needs } from "../support/programs.js";
import {
  UNPACKED,
  applyRows,
  clientsByName,
  commandAfter,
  pairOf,
  refuse,
  unpackRollout,
} from "../support/rollout.js";
import { sealedSecretsOf } from "../support/sealed-secrets.js";

const keptAs = (slot, { id, secret }) => ({
  [`${slot}-clientid`]: id,
  [`${slot}-clientsecret`]: secret,
});

test("probes whose credentials are refused get back what they had", async ({
  panel,
  demo,
  folder,
  clusters,
}) => {
  const { env, apis } = await clusters(["only"]);
  const [api] = apis;
  const [plain, padded, damaged] = await demo.only(
    ["plain", "padded", "damaged"].map((name) => probeClient(name)),
  );
  const names = ["plain", "padded", "damaged", "password", "configured", "first"];
  await api.create([
    secret("plain", plain),
    secret("padded", { ...padded, id: `${padded.id}\n` }),
    secret("damaged", damaged),
    secret("password", { username: "a", password: CONFIG_PASSWORD }),
    config("configured", demo.origin),
    ...names.map((name) => deployment(name, name)),
  ]);
  await api.started(6);
  const [values, pods] = [await api.values(), await api.pods()];
  await applyRows(panel, names);
  const rollout = await unpackRollout({ panel, folder, demo }, env);
  const created = await clientsByName(demo);
  await refuse(demo, ["plain-v2", "padded-v2", "password", "configured", "first"]);
  // The API server quotes the whole Secret when it refuses this file.
  const file = `${folder}/${UNPACKED}/unencrypted/only/turbonomic/damaged.yaml`;
  await writeFile(file, (await readFile(file, "utf8")).replace('clientid: "', 'clientid: "!'));

  const result = await rollout("apply", "--yes");
  expect(result).toMatchObject({ code: 1, link: undefined });
  for (const name of ["plain-v2", "padded-v2"])
    expect(result.line(name)).toMatch(
      /NOT connected: the instance refused.*put back, and the probe was restarted. It has connected/,
    );
  expect(result.line("damaged-v2")).toMatch(/NOT switched: kubectl failed/);
  expect(result.line("first")).toMatch(/NOT connected: .*cannot undo that.*first install/);
  expect(await api.values()).toEqual({
    ...values,
    damaged: { ...pairOf(damaged), ...keptAs("previous", damaged) },
    configured: {},
    first: pairOf(created.first),
  });
  expect((await api.pods()).plain).not.toEqual(pods.plain);
  expect((await api.pods()).damaged).toEqual(pods.damaged);
});

test("without a proof the old values stay, for rollback or to be discarded", async ({
  panel,
  demo,
  folder,
  clusters,
}) => {
  const { shell, env, apis } = await clusters(["only"]);
  const [api] = apis;
  const names = ["back", "deleted", "discarded", "late", "connected"];
  await demo.only(names.map((name) => probeClient(name)));
  const old = await clientsByName(demo);
  const labelsOf = (name) => ({ labels: name === "connected" ? {} : { log: "quiet" } });
  await api.create(
    names.flatMap((name) => [secret(name, old[name]), deployment(name, name, labelsOf(name))]),
  );
  await applyRows(panel, names);
  const rollout = await unpackRollout({ panel, folder, demo }, env);
  const created = await clientsByName(demo);
  const pair = (name) => pairOf(created[`${name}-v2`]);

  const result = await rollout("apply", "--yes");
  expect([result.code, (await rollout("apply", "--yes")).code]).toEqual([0, 0]);
  await shell(commandAfter(result.row("discarded-v2"), "To discard them"));
  expect(await api.values()).toMatchObject({
    back: { ...pair("back"), ...keptAs("previous", old.back) },
  });

  await refuse(demo, ["deleted"]);
  const patch = JSON.stringify({ spec: { template: { metadata: { labels: { log: null } } } } });
  await api.kubectl(`patch deployment late -n turbonomic --type=merge -p '${patch}'`);
  await expect(async () =>
    expect((await rollout("status")).row("late-v2")).toMatch(
      /connected with a token[^]*still kept/,
    ),
  ).toPass();
  const back = await rollout("rollback", "--yes");
  expect(back.code).toBe(1);
  for (const [name, outcome] of Object.entries({
    back: /: rolled back/,
    deleted:
      /NOT rolled back. The instance refused the old client, so the probe has the new one again/,
    discarded: /NOT rolled back: .*kept no old values/,
    late: /left alone, because the probe has connected/,
    connected: /left alone, because the probe has connected/,
  }))
    expect(back.line(`${name}-v2`)).toMatch(outcome);
  await rollout("restart", "--yes", "--timeout=1");
  expect(await api.values()).toEqual({
    back: pairOf(old.back),
    deleted: { ...pair("deleted"), ...keptAs("previous", old.deleted) },
    discarded: pair("discarded"),
    late: pair("late"),
    connected: pair("connected"),
  });
  expect((await rollout("rollback", "--yes")).line("back-v2")).toMatch(
    /left alone.*does not hold this client/,
  );
});

test("a later ZIP keeps the oldest values, and goes back to the client that it replaces", async ({
  panel,
  demo,
  folder,
  clusters,
}) => {
  const { env, apis } = await clusters(["only"]);
  const [api] = apis;
  const [oldest, attempt, current] = await demo.only(
    ["again", "other", "next"].map((name) => probeClient(name)),
  );
  const unfinished = (name, client) => [
    secret(name, { ...pairOf(client), ...keptAs("previous", oldest) }),
    deployment(name, name, { labels: { log: "unknown" } }),
  ];
  await api.create([...unfinished("again", attempt), ...unfinished("next", current)]);
  await applyRows(panel, ["again", "next"]);
  const rollout = await unpackRollout({ panel, folder, demo }, env);
  await rollout("apply", "--yes", "--allow-other-client");
  expect(await api.values()).toMatchObject({
    again: keptAs("previous", oldest),
    next: keptAs("previous", oldest),
  });
  expect((await rollout("rollback", "--yes")).code).toBe(0);
  expect(await api.values()).toEqual({
    again: pairOf(oldest),
    next: { ...pairOf(current), ...keptAs("previous", oldest) },
  });
});

test("after a lost ZIP whose client was deleted, a failed switch goes back to the working client", async ({
  panel,
  demo,
  folder,
  clusters,
}) => {
  const { env, apis } = await clusters(["only"]);
  const [working] = await demo.only([probeClient("working")]);
  const values = { clientid: "deleted", clientsecret: "lost", ...keptAs("previous", working) };
  await apis[0].create([secret("probe", values), deployment("probe", "probe")]);
  await applyRows(panel, ["probe"]);
  const rollout = await unpackRollout({ panel, folder, demo }, env);
  await refuse(demo, ["probe"]);
  expect((await rollout("apply", "--yes", "--allow-other-client")).line("probe")).toContain(
    "It has connected with them",
  );
  expect(await apis[0].values()).toEqual({ probe: pairOf(working) });
});

test("a user who may not restart the probe leaves it as it was", async ({
  panel,
  demo,
  folder,
  clusters,
}) => {
  const { shell, env, apis } = await clusters(["only"]);
  const [old] = await demo.only([probeClient("probe")]);
  await apis[0].create([secret("probe", old), deployment("probe", "probe")]);
  await apis[0].started(1);
  await shell(`
    kubectl create clusterrole reader --verb=get,list --resource=deployments,pods,pods/log
    kubectl create clusterrole writer --verb=get,patch --resource=secrets
    for role in reader writer; do kubectl create clusterrolebinding $role --clusterrole=$role --user=limited; done
    kubectl config set-context only --user=limited`);
  await applyRows(panel, ["probe"]);
  const rollout = await unpackRollout({ panel, folder, demo }, env);
  expect((await rollout("apply", "--yes")).line("probe-v2")).toMatch(
    /NOT switched: .*forbidden.*has run with them throughout\.$/,
  );
  expect(await apis[0].values()).toEqual({ probe: pairOf(old) });
});

test("a SealedSecret keeps the Secret's other keys, and a failed one is undone", async ({
  panel,
  demo,
  folder,
  clusters,
}) => {
  needs("kubeseal");
  const { shell, env, apis } = await clusters(["only"]);
  const [api] = apis;
  const controller = await sealedSecretsOf(shell, api, folder);
  const names = ["sealed", "sealed-bad", "adopted", "adopted-bad"];
  for (const client of await demo.only(names.map((name) => probeClient(name)))) {
    const own = secret(client.name, { ...pairOf(client), extra: "kept" });
    await (client.name.startsWith("sealed") ? controller.create(own) : api.create([own]));
  }
  await controller.reconcile();
  await api.create(names.map((name) => deployment(name, name)));
  const sealedSecrets = async () =>
    Object.fromEntries(
      (await api.list("sealedsecrets")).map(({ metadata, spec }) => [
        metadata.name,
        [metadata.annotations, spec],
      ]),
    );
  const [values, sealedBefore] = [await api.values(), await sealedSecrets()];
  await applyRows(
    panel,
    names,
    Object.fromEntries(names.map((name) => [name, "sealed"])),
    controller.certificate,
  );
  const rollout = await unpackRollout({ panel, folder, demo }, env);
  await refuse(demo, ["sealed-bad-v2", "adopted-bad-v2"]);
  const created = await clientsByName(demo);

  const result = await meanwhile(rollout("apply", "--yes"), controller.reconcile);
  expect(result).toMatchObject({ code: 1, offeredIds: [created.sealed.id, created.adopted.id] });
  for (const name of ["sealed-bad-v2", "adopted-bad-v2"])
    expect(result.line(name)).toMatch(/put back.*It has connected with them/);
  expect(await api.values()).toEqual({
    ...values,
    sealed: { ...pairOf(created["sealed-v2"]), extra: "kept" },
    adopted: { ...pairOf(created["adopted-v2"]), extra: "kept" },
  });
  const sealedAfter = await sealedSecrets();
  expect(Object.keys(sealedAfter)).toEqual(["adopted", "sealed", "sealed-bad"]);
  expect(sealedAfter["sealed-bad"]).toEqual(sealedBefore["sealed-bad"]);
  expect(sealedAfter.sealed[0]).toBeUndefined();
  const { annotations, ownerReferences } = (await api.secret("adopted-bad")).metadata;
  expect([annotations, ownerReferences]).toEqual([undefined, undefined]);
});
