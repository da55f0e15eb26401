import { probeClient, probeReport } from "../support/probes.js";
import { expect, test } from "../support/fixtures.js";

test("a wrong file gets an error, and the demo's sample shows every state", async ({
  panel,
  page,
  demo,
}) => {
  await panel.open("#/probes");
  await panel.chooseReport("name,role\na,OBSERVER");
  await expect(panel.alert).toContainText("not a probe report");
  await panel.chooseSampleReport();
  await expect(panel.alert).toBeHidden();
  const states = [
    "Unknown client 1",
    "Not checked 1",
    "Shared 2",
    "No client 1",
    "In use 2",
    "Other instance 1",
  ];
  await expect(page.getByRole("list", { name: "Counts" }).getByRole("button")).toHaveText(states);
  await expect(panel.probeRows.getByRole("checkbox")).toHaveCount(6);
  expect(await demo.requests("POST", "/")).toHaveLength(1);
  await page.reload();
  await expect(panel.probeRows).toHaveCount(8);
});

test("while a report is loaded, it takes the place of the guess from target names", async ({
  panel,
}) => {
  await panel.open("#/probes");
  await panel.chooseSampleReport();
  await panel.link("kubeturbo-prod-east").click();
  const use = "in the cluster sample-prod-east, namespace turbonomic";
  await expect(panel.text(use)).toBeVisible();
  await panel.button("Delete").click();
  await expect(panel.dialog("Delete")).toContainText(use);
  await expect(panel.text("Probably in use")).toBeHidden();
  await panel.button("Cancel").click();
  await panel.link("Clients").click();
  await panel.button("Delete kubeturbo-staging").click();
  await expect(panel.dialog("Delete")).toContainText(
    /Not found in the probe reports, in which \d clusters were checked/,
  );
});

test("a shared client is held back if only some of its Secrets are rotated", async ({
  panel,
  demo,
}) => {
  const [{ id }] = await demo.only([probeClient("shared"), probeClient("unrelated")]);
  await panel.open("#/probes");
  await panel.chooseReport(probeReport([{ clientId: id }, { clientId: id }]));
  await panel.probeRows.first().getByRole("checkbox").check();
  await panel.button("Rotate selected").click();
  await panel.expectPlan(["Replace kubeturbo-cluster-0-turbonomic"]);
  await panel.button("Apply plan").click();
  expect((await panel.downloadAll())["rollout.sh"]).toMatch(new RegExp(`^shared '?${id}`, "m"));
});
