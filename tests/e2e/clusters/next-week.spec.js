// A rotation that takes a week, against real Kubernetes API servers.
import { copyFile, readFile, rm, writeFile } from "node:fs/promises";
import { test } from "../support/cluster.js";
import { watchForFaults } from "../support/faults.js";
import { expect } from "../support/fixtures.js";
import { Panel } from "../support/panel.js";
import { config, deployment, probeClient, secret } from "../support/probes.js";
import { UNPACKED, clientsByName, pairOf, runnerOf, unpackRollout } from "../support/rollout.js";

const WEEK_SECONDS = 7 * 86_400;

test("with a cluster down and the ZIP lost, a rotation ends with one client for each Secret", async ({
  panel: first,
  browser,
  context,
  demo,
  faults,
  folder,
  clusters,
}) => {
  const names = ["east", "far"];
  const { shell, env, apis } = await clusters(names);
  const old = await demo.only(names.map((name) => probeClient(name)));
  for (const [index, api] of apis.entries()) {
    await api.create([
      secret("s", old[index]),
      config("probe", demo.origin),
      deployment("probe", "s"),
    ]);
    await api.started(1);
  }
  await first.open("#/probes");
  await copyFile((await first.download("Download discover.sh")).path, `${folder}/discover.sh`);
  const discover = await runnerOf(`${folder}/discover.sh`, folder, env, demo);
  await first.chooseReport((await discover()).stdout);
  await first.field("Select all that can be rotated").check();
  await first.button("Rotate selected").click();
  await first.button("Apply plan").click();
  const firstRollout = await unpackRollout({ panel: first, folder, demo }, env);
  await first.done();
  const reachable = await readFile(env.KUBECONFIG);
  await shell("kubectl config set-cluster far --server=https://127.0.0.1:1");
  expect(await firstRollout("apply", "--yes")).toMatchObject({ code: 1, offeredIds: [] });
  await first.link("Probes").click();
  await expect(first.probeRows).toHaveText([/Out of date/, /Out of date/]);
  await first.chooseReport((await discover()).stdout);
  await expect(first.probeRows).toHaveText([
    /Out of date.*far/,
    /Not checked.*far/,
    /In use.*east-v2/,
  ]);

  const storageState = await context.storageState();
  await first.page.close();
  await rm(`${folder}/${UNPACKED}`, { recursive: true });
  await writeFile(env.KUBECONFIG, reachable);
  await demo.behave({ clockOffsetSeconds: WEEK_SECONDS });
  const reopened = await browser.newContext({ storageState });
  await watchForFaults(reopened, faults, {});
  const panel = new Panel(await reopened.newPage(), demo.url);
  await panel.open("#/?sort=name");
  await expect(panel.rows).toHaveText([
    /Has a replacement/,
    /east.*Rotate by/,
    /Not switched/,
    /far.*Rotate by/,
  ]);

  await panel.button("Not switched 1").click();
  await panel.field("Select this page").check();
  await panel.button("Replace selected").click();
  await expect(panel.planRows).toHaveText([/far · turbonomic\/s.*already has the replacement/]);
  await panel.field("Select far").check();
  await expect(panel.planRows).toHaveText([/far · turbonomic\/s.*far-v3/]);
  await panel.button("Apply plan").click();
  const rollout = await unpackRollout({ panel, folder, demo }, env);
  await panel.done();
  const { code, link } = await rollout("apply", "--yes");
  expect(code).toBe(0);
  await panel.page.goto(link);
  await expect(panel.rows).toHaveText([/far-v2.*Unused replacement/, /far.*Ready to delete/]);
  await panel.field("Select this page").check();
  await panel.confirmBulkDelete(2);
  await panel.button("Close").click();
  await panel.goto("#/?status=has-replacement");
  await panel.delete("east");

  await expect.poll(demo.names).toEqual(["east-v2", "far-v3"]);
  const clients = await clientsByName(demo);
  expect((await apis[0].values()).s).toEqual(pairOf(clients["east-v2"]));
  expect((await apis[1].values()).s).toEqual(pairOf(clients["far-v3"]));
  await reopened.close();
});
