// Every screen and state, for the accessibility tests and for scripts/screenshots.
import { generateKeyPairSync } from "node:crypto";
import { expect } from "@playwright/test";
import { makeCertificate } from "./certificates.js";
import { CLIENTS, CREATE } from "./demo.js";
import { LAPTOP } from "./laptop.js";
import { AWKWARD_NAME, METHODS } from "./panel.js";

const LONG_NAME = "very-long-name-".repeat(34).slice(0, 500);
const WANTED = `name,purpose,role,lifetime,owner,cluster
kubeturbo-prod-east,probe,,,platform
kubeturbo-prod-north,probe,,,platform,prod-north
kubeturbo-prod-south,probe,,,platform,prod-south
kubeturbo-staging,probe,,,platform,staging
nightly-report,,OBSERVER,,
licence-audit,,SITE_ADMIN,2h,
cost-export,,OBSERVER,soon,`;
const CLUSTERS = `name,purpose,cluster,namespace,secretName,format,rotateAfter
kubeturbo-prod-east,probe,east,turbo,,Sealed Secret,1 year
prometurbo-prod,probe,east,turbo,prom,Sealed Secret,90d
kubeturbo-prod-west,probe,west,turbo,,Sealed Secret,6 months
sizing,terraform,,,,,6 months`;

const seen = (locator) => expect(locator.first()).toBeVisible();
const firstClient = async (demo) => (await demo.clients())[0];

async function selectThree(panel) {
  await panel.open();
  for (const name of ["kubeturbo-staging", "terraform-rightsizing", "weekend-parking"]) {
    await panel.field(`Select ${name}`).check();
  }
}

export const SCENES = {
  "sign-in": async (panel) => {
    await panel.goto();
    await panel.signIn("administrator", "wrong");
    await seen(panel.alert);
  },
  "session-ended": async (panel, demo) => {
    await panel.open("#/new");
    await demo.expireSessions();
    await panel.submitForm();
    await seen(panel.field("Username"));
  },
  "no-turbonomic": async (panel, demo) => {
    await demo.fault({ path: "/api/", status: 404, body: "<title>404 Not Found</title>" });
    await panel.goto();
    await seen(panel.alert);
  },
  "role-too-low": async (panel) => {
    await panel.open("", "observer");
    await seen(panel.alert);
  },
  "feature-off": async (panel, demo) => {
    await demo.behave({ featureOffStatus: 404, version: "8.11.2" });
    await panel.open();
    await seen(panel.alert);
  },
  "not-found": (panel) => panel.open("#/nowhere"),
  "client-not-found": async (panel) => {
    await panel.open("#/clients/gone");
    await seen(panel.heading("Client not found"));
  },
  loading: async (panel, demo) => {
    await demo.fault({ path: CLIENTS, hold: true });
    await panel.open();
  },
  empty: async (panel, demo) => {
    await demo.only([]);
    await panel.open();
    await seen(panel.heading("No clients yet"));
  },
  list: async (panel) => {
    await panel.open();
    await seen(panel.rows);
  },
  "list-odd": async (panel, demo) => {
    const roles = ["AUTOMATOR", "DEPLOYER", "PARKER", "ADVISOR", "SITE_ADMIN", "SHARED_OBSERVER"];
    for (let index = 0; index < 30; index++) {
      await demo.add({ name: `old-${index}`, role: roles[index % 6], createdAt: 1_700_000_000 });
    }
    await demo.add({ name: LONG_NAME, role: "A_ROLE_FROM_A_FUTURE_VERSION_OF_TURBONOMIC" });
    await demo.add({ name: AWKWARD_NAME, ttlSeconds: 2_147_483_647 });
    await demo.add({ listedAs: { clientId: "bare", createdAt: 1_900_000_000 } });
    await demo.add({ listedAs: 7 });
    await panel.open();
    await seen(panel.rows);
  },
  "list-filtered": async (panel) => {
    await selectThree(panel);
    await panel.button("Probe cannot connect 1").click();
    await seen(panel.text("The filters hide"));
  },
  "list-roles": async (panel) => {
    await panel.open();
    await panel.button("Clients by role").click();
    await panel.button("Administrator").click();
    await seen(panel.text("Signing out also ends"));
  },
  "list-new": async (panel) => {
    await panel.open("#/new");
    await panel.create();
    await panel.done();
    await seen(panel.rows);
  },
  "no-match": async (panel) => {
    await panel.open("#/?q=nothing");
    await seen(panel.heading("No clients match"));
  },
  "search-list": async (panel) => {
    await panel.open("#/?q=nightly-report,weekend-parking,gone");
    await panel.field("Select this page").check();
  },
  "search-token": async (panel, demo) => {
    await panel.open();
    await panel.field("Search clients").fill(await demo.token(await firstClient(demo)));
    await seen(panel.text("This token belongs to"));
  },
  form: (panel) => panel.open("#/new"),
  "form-errors": async (panel) => {
    await panel.open("#/new", "siteadmin");
    const settings = { name: "", purpose: "Terraform", role: "PARKER", methods: [] };
    await panel.submitForm({ ...settings, lifetime: "1,500" });
    await seen(panel.alert);
  },
  "least-role": async (panel) => {
    await panel.open("#/new");
    await panel.button("Help me choose").click();
    await panel.field("Run plans").check();
    await panel.field("Write placement policies and templates").check();
    await seen(panel.text("you could use two clients instead"));
  },
  "secret-lost": async (panel, demo) => {
    await panel.open("#/new");
    await demo.fault({ method: "POST", path: CLIENTS, status: 504, afterEffect: true });
    await panel.submitForm();
    await seen(panel.alert);
  },
  credentials: async (panel) => {
    await panel.open("#/new");
    await panel.create({ name: "kubeturbo-prod-north", purpose: "Kubeturbo or Prometurbo" });
    await panel.button("Test credentials").click();
    await seen(panel.text("returned 200"));
  },
  "credentials-sealed": async (panel) => {
    await panel.open("#/new");
    await panel.create({ name: "kubeturbo-prod-north", purpose: "Kubeturbo or Prometurbo" });
    await panel.field("Format").selectOption("Sealed Secret");
    await panel.field("Sealing certificate").fill((await makeCertificate()).pem);
    await seen(panel.button("Download snippet"));
  },
  "credentials-encrypted": async (panel) => {
    await panel.open("#/new");
    await panel.create({ name: "cost-export", purpose: "Read-only script" });
    const blob = Buffer.concat([
      Buffer.from("0000000b7373682d6564323535313900000020", "hex"),
      generateKeyPairSync("ed25519")
        .publicKey.export({ type: "spki", format: "der" })
        .subarray(-32),
    ]);
    await panel.encryptFor(
      `ssh-ed25519 ${blob.toString("base64")} finance`,
      "ecdsa-sha2-nistp256 AAAAE2",
    );
    await seen(panel.field("Decryption command"));
  },
  "credentials-failing": async (panel, demo) => {
    await panel.open("#/new");
    await panel.create({ name: LONG_NAME, role: "SHARED_OBSERVER", methods: METHODS });
    await demo.fault({ path: "/oauth2/token", status: 502, skip: 1 });
    await panel.button("Test credentials").click();
    await seen(panel.alert);
  },
  client: async (panel, demo) => {
    await panel.open(`#/clients/${(await firstClient(demo)).id}`);
    await seen(panel.field("Format"));
  },
  "client-long-name": async (panel, demo) => {
    const { id, secret } = await demo.add({ name: LONG_NAME });
    await panel.open(`#/clients/${id}`);
    await panel.pasteSecret(secret);
    await panel.field("Format").selectOption("Helm values");
  },
  replace: async (panel, demo) => {
    await panel.open(`#/clients/${(await firstClient(demo)).id}/replace`);
    await seen(panel.field("Name"));
  },
  retire: async (panel, demo) => {
    await SCENES.replace(panel, demo);
    await panel.button("Create client").click();
    await panel.done();
  },
  delete: async (panel) => {
    await panel.open();
    await panel.button("Delete kubeturbo-staging").click();
    await seen(panel.field("Type the client name"));
  },
  revoke: async (panel, demo) => {
    await SCENES.client(panel, demo);
    await panel.button("Revoke and replace").click();
    await seen(panel.field("Type the client name"));
  },
  deleted: async (panel) => {
    await panel.open();
    await panel.delete("kubeturbo-staging");
    await seen(panel.text("was deleted"));
  },
  "bulk-confirm": async (panel) => {
    await selectThree(panel);
    await panel.button("Delete selected").click();
    await seen(panel.field("Type the number of clients"));
  },
  "bulk-progress": async (panel, demo) => {
    await selectThree(panel);
    await demo.fault({ method: "DELETE", skip: 1, status: 429, headers: { "Retry-After": "600" } });
    await panel.confirmBulkDelete(3);
    await seen(panel.text("asked for a pause"));
  },
  "bulk-report": async (panel, demo) => {
    await selectThree(panel);
    await demo.fault({ method: "DELETE", skip: 1, status: 500, body: '{"message": "Locked"}' });
    await panel.confirmBulkDelete(3);
    await seen(panel.alert);
  },
  import: (panel) => panel.open("#/import"),
  plan: async (panel) => {
    await panel.open("#/import");
    await panel.field("Or paste rows").fill(WANTED);
    await seen(panel.plan);
  },
  "plan-deleted": async (panel) => {
    await panel.open("#/import");
    await panel.chooseFile(
      "name,role,id,owner,note\netl,ADVISOR,1,Finance,Monthly costs\nweekend-parking,PARKER,2,,",
    );
    await seen(panel.text("Select this row to create the client again"));
  },
  "plan-progress": async (panel, demo) => {
    await SCENES.plan(panel);
    await demo.fault({ method: "POST", path: CLIENTS, hold: true, skip: 1 });
    await panel.button("Apply plan").click();
    await seen(panel.text("1 of 4 done"));
  },
  "plan-secrets": async (panel, demo) => {
    await SCENES.plan(panel);
    await demo.fault({ method: "POST", path: CLIENTS, status: 504, afterEffect: true, times: 1 });
    await panel.button("Apply plan").click();
    await panel.button("Test all").click();
    await seen(panel.text("3 of 3 got a token"));
  },
  "plan-clusters": async (panel) => {
    await panel.open("#/import");
    await panel.field("Or paste rows").fill(CLUSTERS);
    const { pem } = await makeCertificate();
    await panel.chooseCertificates({
      "east.pem": pem,
      "spare.pem": (await makeCertificate()).pem,
      "west.pem": "",
    });
    await seen(panel.text("No row uses"));
    await panel.field("Select kubeturbo-prod-east").check();
  },
  "plan-sealed": async (panel) => {
    await SCENES["plan-clusters"](panel);
    await panel.button("Apply plan").click();
    await seen(panel.text("Delete the ZIP once"));
  },
  "plan-retry": async (panel, demo) => {
    await SCENES.plan(panel);
    await demo.fault({ ...CREATE, status: 400, body: "Over quota", times: 1 });
    await panel.button("Apply plan").click();
    await seen(panel.button("Retry"));
  },
  "plan-waiting": async (panel) => {
    await SCENES.plan(panel);
    await panel.page.context().setOffline(true);
    await panel.button("Apply plan").click();
    await seen(panel.text("The browser is offline"));
  },
  "plan-doubt": async (panel) => {
    await panel.open("#/import");
    await panel.chooseFile(Buffer.from('name,role\nz\xfcrich,OBSERVER\n"etl,OBSERVER', "latin1"));
    await seen(panel.field("Encoding"));
  },
  "secrets-lost": async (panel, demo) => {
    await SCENES["plan-retry"](panel, demo);
    panel.page.on("dialog", (dialog) => dialog.accept());
    await panel.page.reload();
    await seen(panel.link("Show in the list"));
  },
  "many-problems": async (panel, demo) => {
    await panel.open("#/import");
    await panel.planProbes(7);
    await demo.fault({ ...CREATE, status: 504, afterEffect: true });
    await panel.button("Apply plan").click();
    await panel.button("Close").click();
    await seen(panel.button("Delete these 3 clients"));
  },
  "delete-unconfirmed": async (panel, demo) => {
    await SCENES.replace(panel, demo);
    await panel.button("Create client").click();
    await seen(panel.credentials);
    panel.page.on("dialog", (dialog) => dialog.accept());
    await panel.page.reload();
    await panel.button("Dismiss").click();
    await panel.button("Delete the old client").click();
    await seen(panel.field("I have saved the secret"));
  },
  "download-failed": async (panel, demo) => {
    await demo.fault({ path: "turbokeys-work-", status: 404 });
    await panel.open();
    await seen(panel.alert);
  },
  rotate: async (panel) => {
    await selectThree(panel);
    await panel.button("Replace selected").click();
    await seen(panel.plan);
  },
  "delete-in-use": async (panel) => {
    await panel.open();
    await panel.button("Delete kubeturbo-prod-east").click();
    await seen(panel.text("Probably in use"));
  },
  probes: (panel) => panel.open("#/probes"),
  "probes-report": async (panel) => {
    await panel.open("#/probes");
    await panel.chooseSampleReport();
    await panel.field("Select all that can be rotated").check();
  },
  "probes-plan": async (panel) => {
    await SCENES["probes-report"](panel);
    await panel.button("Rotate selected").click();
    await seen(panel.plan);
  },
  "delete-used-by-probes": async (panel) => {
    await SCENES["probes-report"](panel);
    await panel.link("Clients").click();
    await panel.button("Delete prometurbo-prod").click();
    await seen(panel.text("In use: last seen on"));
  },
  "list-inventory": async (panel) => {
    await SCENES["probes-plan"](panel);
    await panel.button("Apply plan").click();
    await panel.done();
    await panel.goto("#/import");
    await panel.chooseFile(WANTED);
    await panel.button("Save to inventory").click();
    await panel.link("Clients").click();
    await seen(panel.text("Not switched"));
  },
  "client-not-switched": async (panel) => {
    await SCENES["list-inventory"](panel);
    await panel.link("kubeturbo-prod-east").click();
    await seen(panel.button("Edit details"));
  },
  "edit-details": async (panel) => {
    await SCENES["client-not-switched"](panel);
    await panel.button("Edit details").click();
    await panel.field("Rotate after").fill("6m");
    await panel.button("Save").click();
    await seen(panel.alert);
  },
  "bulk-in-use": async (panel) => {
    await SCENES["list-inventory"](panel);
    await panel.field("Select this page").check();
    await panel.button("Delete selected").click();
    await seen(panel.field("Type the number of clients"));
  },
  "inventory-conflict": async (panel) => {
    await SCENES["list-inventory"](panel);
    await panel.goto("#/import");
    await panel.chooseFile(WANTED.replaceAll("platform", "finance"));
    await panel.button("Save to inventory").click();
    await seen(panel.button("Use the file's values"));
  },
  "instance-settings": async (panel) => {
    await panel.open();
    for (const isSaved of [true, false]) {
      await panel.button("Administrator").click();
      await panel.button("Instance settings").click();
      await panel.field("Instance label").fill("Production");
      if (isSaved) await panel.button("Save").click();
    }
  },
  check: (panel) => panel.open("#/check"),
  "check-ended": async (panel, demo) => {
    await panel.open("#/check");
    await demo.fault({ method: "DELETE", status: 405 });
    await panel.runCheck();
    await seen(panel.button("Copy report"));
  },
  tester: (panel) => panel.open("#/token"),
  "tester-working": async (panel, demo) => {
    await panel.open("#/token");
    await panel.requestToken(await firstClient(demo));
    await panel.expectToken();
    await panel.callApi();
    await seen(panel.text("Status 200"));
  },
  "tester-diagnosis": async (panel, demo) => {
    const client = await firstClient(demo);
    await panel.open("#/token");
    await panel.requestToken({ ...client, secret: "wrong" });
    await seen(panel.alert);
    await panel.field("Access token").fill(await demo.token(client, ""));
    await seen(panel.text("The token does not show its scope"));
  },
};

export const VIEWS = ["light", "dark"].flatMap((colorScheme) => [
  { name: `desktop-${colorScheme}`, colorScheme, viewport: LAPTOP },
  { name: `phone-${colorScheme}`, colorScheme, viewport: { width: 360, height: 740 } },
]);

export async function showAs(page, { colorScheme, viewport }) {
  await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
  await page.setViewportSize(viewport);
}
