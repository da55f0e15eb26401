// The first steps of replacing a client called "app".
import { expect } from "@playwright/test";

export const UNCONFIRMED = "secret was never confirmed as saved";

export async function startReplacing(panel, demo) {
  const [old] = await demo.only([{ name: "app" }]);
  await panel.open(`#/clients/${old.id}/replace`);
  await expect(panel.field("Name")).toHaveValue("app-v2");
}

export async function showReplacementsSecret(panel, demo) {
  await startReplacing(panel, demo);
  await panel.button("Create client").click();
  await expect(panel.credentials).toBeVisible();
}
