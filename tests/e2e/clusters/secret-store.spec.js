// The format "Secret store", with a real Vault server. The test plays the controller.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { loopback, test } from "../support/cluster.js";
import { expect } from "../support/fixtures.js";
import { deployment, meanwhile, ownedBy, probeClient, secret } from "../support/probes.js";
import { output } from "../support/processes.js";
import { needs } from "../support/programs.js";
import { unpackRollout } from "../support/rollout.js";

test("the file goes into Vault, and the script then restarts the probe and proves it", async ({
  panel,
  demo,
  folder,
  clusters,
}) => {
  needs("vault");
  const { env, apis } = await clusters(["only"]);
  const [api] = apis;
  const [old] = await demo.only([probeClient("probe")]);
  await api.create([
    secret("turbonomic-credentials", old, ownedBy("VaultStaticSecret")),
    deployment("kubeturbo", "turbonomic-credentials"),
  ]);
  await panel.open(`#/clients/${old.id}/replace`);
  await panel.button("Create client").click();
  const created = await panel.shownCredentials();
  const file = JSON.parse(await panel.snippet("Secret store"));
  expect(file).toEqual({ clientid: created.id, clientsecret: created.secret });
  await expect(panel.field("Rollout command")).toHaveText("bash rollout.sh restart");
  const rollout = await unpackRollout({ panel, folder, demo }, env, "Download with rollout script");

  const skipped = await rollout("apply", "--yes");
  expect(skipped.code).toBe(1);
  expect(skipped.row("probe-v2")).toMatch(
    /Vault Secrets Operator must deliver[^]*annotate vaultstaticsecret\/owner force-sync[^]*rollout.sh restart/,
  );

  const vaultEnv = { HOME: folder, VAULT_ADDR: await loopback("http"), VAULT_TOKEN: "test" };
  const address = `-dev-listen-address=${new URL(vaultEnv.VAULT_ADDR).host}`;
  const server = spawn(
    "vault",
    ["server", "-dev", "-dev-no-store-token", "-dev-root-token-id=test", address],
    { stdio: "ignore" },
  );
  try {
    const shell = (command) =>
      output("sh", ["-c", command], {
        cwd: `${folder}/un packed, here/unencrypted`,
        env: vaultEnv,
      });
    await expect(() => shell("vault kv put -mount=secret probe other=kept")).toPass();
    const command = await panel.field("Command").textContent();
    await shell(command.replace("MOUNT PATH", "secret probe"));
    const stringData = JSON.parse(await shell("vault kv get -mount=secret -format=json probe")).data
      .data;
    expect(stringData).toEqual({ ...file, other: "kept" });

    const sync = () =>
      api.kubectl(
        `patch secret turbonomic-credentials -n turbonomic -p '${JSON.stringify({ stringData })}'`,
      );
    expect(await meanwhile(rollout("restart", "--yes"), sync)).toMatchObject({
      code: 0,
      offeredIds: [old.id],
    });
  } finally {
    server.kill();
    await once(server, "close");
  }
});
