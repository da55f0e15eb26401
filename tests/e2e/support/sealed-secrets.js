// A stand-in for the Sealed Secrets controller, which decrypts with the real kubeseal.
import { writeFile } from "node:fs/promises";
import { expect } from "@playwright/test";
import { makeCertificate } from "./certificates.js";
import { SEALED_SECRET_DEFINITION, ownedBy } from "./probes.js";

const MANAGED = "sealedsecrets.bitnami.com/managed";
const PATCH = "sealedsecrets.bitnami.com/patch";

export async function sealedSecretsOf(shell, api, folder) {
  const certificate = await makeCertificate();
  await writeFile(`${folder}/sealing.key`, certificate.key);
  await writeFile(`${folder}/sealing.pem`, certificate.pem);
  await api.create([SEALED_SECRET_DEFINITION]);
  await expect(() => api.list("sealedsecrets")).toPass();
  const handled = new Map();

  /** Like the controller, this drops a Secret's other keys unless it has the annotation PATCH. */
  async function unseal(sealed, existing) {
    const { annotations = {}, ownerReferences } = existing?.metadata ?? {};
    if (existing && !ownerReferences && !annotations[MANAGED]) return;
    const command = "kubeseal --recovery-unseal --recovery-private-key sealing.key";
    const { data } = JSON.parse(await shell(command, JSON.stringify(sealed)));
    const { name, namespace } = sealed.metadata;
    const secret = {
      apiVersion: "v1",
      kind: "Secret",
      metadata: { name, namespace, ...existing?.metadata, ...ownedBy("SealedSecret") },
      data: { ...(annotations[PATCH] && existing.data), ...data },
    };
    await api.kubectl(
      `${existing ? "replace" : "create"} --field-manager=controller -f -`,
      JSON.stringify(secret),
    );
    handled.set(sealed.metadata.uid, sealed.metadata.generation);
  }

  return {
    certificate,
    async create(secret) {
      await api.kubectl(
        "create -f -",
        await shell("kubeseal --cert sealing.pem", JSON.stringify(secret)),
      );
    },
    /** One round of the controller. After a conflict, the next round tries again. */
    async reconcile() {
      for (const sealed of await api.list("sealedsecrets")) {
        const { uid, generation, name } = sealed.metadata;
        if (handled.get(uid) !== generation)
          await unseal(sealed, await api.secret(name)).catch(() => {});
      }
    },
  };
}
