// The hint that a probe is in use.
import { expect, test } from "../support/fixtures.js";

const HINT = "Probably in use";
const reads = (demo) => demo.requests("GET", "/targets");

test("a probe's page and its delete dialog name its target", async ({ panel, demo }) => {
  await panel.open();
  await panel.link("weekend-parking").click();
  await panel.link("Clients").click();
  expect(await reads(demo)).toEqual([]);
  await panel.link("kubeturbo-prod-west").click();
  await expect(
    panel.text("matches the target Kubernetes-prod-west, whose health is MAJOR."),
  ).toBeVisible();
  await panel.button("Delete").click();
  await expect(panel.dialog("Delete")).toContainText(
    /until it reconnects.*days later.*Kubernetes-prod-west.*based only on names/s,
  );
});

test("a bulk delete reads every page of targets once, and names each match", async ({
  panel,
  page,
  demo,
}) => {
  await demo.only(
    ["Kubeturbo-EU-1-v2", "eu-10", "us"].map((name) => ({ name, role: "PROBE_ADMIN" })),
  );
  const pageOf = (targets) => ({
    path: "/targets",
    times: 1,
    status: 200,
    body: JSON.stringify(targets),
  });
  await demo.fault({
    ...pageOf([7, { type: "Kubernetes-x", displayName: "Kubernetes-eu-1" }]),
    headers: { "X-Next-Cursor": "2" },
  });
  await demo.fault(
    pageOf([
      { type: "vCenter", displayName: "eu-10" },
      { type: "Kubernetes", inputFields: [{ name: "targetIdentifier", value: "Kubernetes-us" }] },
    ]),
  );
  await panel.open("#/?sort=name");
  await panel.field("Select this page").check();
  await panel.button("Delete selected").click();
  await expect(
    page.getByRole("list", { name: "Probably in use" }).getByRole("listitem"),
  ).toHaveText([
    /“Kubeturbo-EU-1-v2”.*Kubernetes-eu-1, whose health is not reported/,
    /“us”.*Kubernetes-us/,
  ]);
  expect(await reads(demo)).toHaveLength(2);
});

for (const fault of [{ hold: true }, { status: 401 }, { status: 200, body: "{}" }]) {
  test(`deleting works without a hint if /targets gets ${JSON.stringify(fault)}`, async ({
    panel,
    demo,
  }) => {
    await demo.fault({ path: "/targets", ...fault });
    await panel.open();
    await panel.button("Delete kubeturbo-prod-east").click();
    await demo.arrival({ method: "GET", path: "/targets" });
    await expect(panel.dialog("Delete")).not.toContainText(new RegExp(`${HINT}|unused|safe`));
    await panel.confirmDelete("kubeturbo-prod-east");
    await expect(panel.text("was deleted")).toBeVisible();
  });
}
