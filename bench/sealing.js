// "Download all" for a thousand clusters: sealed, against WebCrypto alone, and then also encrypted for a
// colleague. docs/performance.md gives the method.
import { X509Certificate } from "node:crypto";
import { chromium, expect } from "@playwright/test";
import { launchOptions } from "../tests/e2e/support/browser.js";
import { makeCertificate } from "../tests/e2e/support/certificates.js";
import { startDemo } from "../tests/e2e/support/demo.js";
import { openImport } from "./page.js";
import { checkTarget, figure, median, printTable, reportAim } from "./report.js";

const CLUSTERS = 1000;
const RUNS = 5;
const KEY_COUNTS = [1, 10];

/**
 * Runs in the page. Times the WebCrypto calls that sealing needs, for one client after another.
 * @type {(arguments: [number[], number]) => Promise<number>}
 */
async function timeBareCalls([spki, count]) {
  const { subtle } = crypto;
  const value = new Uint8Array(43);
  const der = new Uint8Array(spki);
  const start = performance.now();
  for (let client = 0; client < count; client++) {
    const rsa = { name: "RSA-OAEP", hash: "SHA-256", label: value };
    const publicKey = await subtle.importKey("spki", der, rsa, false, ["wrapKey"]);
    for (const plain of [value, value]) {
      const aes = { name: "AES-GCM", length: 256, iv: new Uint8Array(12) };
      const key = await subtle.generateKey(aes, true, ["encrypt"]);
      await subtle.wrapKey("raw", key, publicKey, rsa);
      await subtle.encrypt(aes, key, plain);
    }
  }
  return performance.now() - start;
}

/**
 * Runs in the page. Measures the time from the click until the ZIP is handed to the browser.
 * @type {(button: HTMLElement) => Promise<{milliseconds: number, longestFrame: number, steps: number}>}
 */
async function timeDownload(button) {
  const start = performance.now();
  let end;
  const create = URL.createObjectURL;
  URL.createObjectURL = (blob) => {
    end = performance.now();
    URL.createObjectURL = create;
    return create(blob);
  };
  button.click();
  const shown = new Set();
  let longestFrame = 0;
  while (!end) {
    const before = performance.now();
    await new Promise(requestAnimationFrame);
    longestFrame = Math.max(longestFrame, performance.now() - before);
    shown.add(document.querySelector("dialog progress")?.value);
  }
  shown.delete(undefined);
  return { milliseconds: end - start, longestFrame, steps: shown.size };
}

/**
 * The key as a line of `authorized_keys`: RFC 4253 section 6.6.
 * @type {(key: import("node:crypto").KeyObject) => string}
 */
function sshKeyOf(key) {
  const { e, n } = key.export({ format: "jwk" });
  const modulus = Buffer.concat([Buffer.alloc(1), Buffer.from(n, "base64url")]);
  const fields = [Buffer.from("ssh-rsa"), Buffer.from(e, "base64url"), modulus];
  const withLengths = fields.flatMap((field) => [0, 0, field.length >> 8, field.length, ...field]);
  return `ssh-rsa ${Buffer.from(withLengths).toString("base64")}`;
}

/**
 * The times to download the encrypted ZIP, and to show a page of encrypted secrets.
 * @type {(panel: import("../tests/e2e/support/panel.js").Panel, keys: string[]) => Promise<number[]>}
 */
async function timeEncryption(panel, keys) {
  await panel.encryptFor(...keys);
  await expect(panel.text(/SHA256:/)).toHaveCount(keys.length);
  const { milliseconds } = await panel.button("Download all").evaluate(timeDownload);
  await panel.field("Show the secrets").check();
  const showing = await panel.page.evaluate(
    async () => (await window.lastInput.drawn) - window.lastInput.at,
  );
  await panel.field("Show the secrets").uncheck();
  await panel.field("Public keys").clear();
  return [milliseconds, showing];
}

// The controller's keys have 4,096 bits. Each file is imported separately, so one key is enough.
const { pem } = await makeCertificate(["-newkey", "rsa:4096"]);
const { publicKey } = new X509Certificate(pem);
const spki = [...publicKey.export({ type: "spki", format: "der" })];
const clusters = Array.from({ length: CLUSTERS }, (_, index) => `cluster-${index}`);
const browser = await chromium.launch(launchOptions);
const demo = await startDemo(["--clients", "0"]);
const downloads = [];
const bare = [];
const encrypted = [];
try {
  const panel = await openImport(browser, demo.url);
  await panel.chooseCertificates(
    Object.fromEntries(clusters.map((cluster) => [`${cluster}.pem`, pem])),
  );
  await panel.chooseFile(
    `name,purpose,format,cluster\n${clusters.map((cluster) => `${cluster},probe,sealed,${cluster}\n`).join("")}`,
  );
  await panel.button("Apply plan").click();
  await expect(panel.text("Every file is sealed")).toBeVisible({
    timeout: 300_000,
  });
  for (let run = 0; run < RUNS; run++) {
    await panel.page.waitForTimeout(2000);
    downloads.push(await panel.button("Download all").evaluate(timeDownload));
    await panel.page.waitForTimeout(2000);
    bare.push(await panel.page.evaluate(timeBareCalls, [spki, CLUSTERS]));
  }
  for (const count of KEY_COUNTS) {
    const runs = [];
    for (let run = 0; run < RUNS; run++)
      runs.push(await timeEncryption(panel, Array(count).fill(sshKeyOf(publicKey))));
    const times = [0, 1].map((task) => figure(median(runs.map((run) => run[task])), "ms"));
    encrypted.push([figure(count), ...times]);
  }
} finally {
  await demo.stop();
}
const [own, longestFrame, steps] = ["milliseconds", "longestFrame", "steps"].map((key) =>
  median(downloads.map((run) => run[key])),
);
printTable(
  browser.version(),
  ["Download all", "WebCrypto alone", "Longest frame", "Steps of progress shown"],
  [[figure(own, "ms"), figure(median(bare), "ms"), figure(longestFrame, "ms"), figure(steps)]],
);
printTable(browser.version(), ["Keys", "Download all", "Show 100 secrets"], encrypted);
await browser.close();
checkTarget("sealing, times WebCrypto alone", own / median(bare), 2);
checkTarget("longest frame, share of the whole", longestFrame / own, 0.25);
reportAim("longest frame, ms", longestFrame, 200);
