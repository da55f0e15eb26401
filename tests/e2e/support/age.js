// Key pairs from their own programs, and the real age to open what the panel has encrypted.
import { readFile } from "node:fs/promises";
import { output } from "./processes.js";
import { needs } from "./programs.js";

let count = 0;

/** `kind` is "age", "pq", or a type of SSH key. */
export async function makeKey(folder, kind) {
  needs("age", "age-keygen", "ssh-keygen");
  const path = `${folder}/key-${count++}`;
  if (kind === "age" || kind === "pq") {
    await output("age-keygen", [...(kind === "pq" ? ["-pq"] : []), "-o", path]);
    const key = (await output("age-keygen", ["-y", path])).trim();
    return { path, key, fingerprint: key.slice(0, 60) };
  }
  await output("ssh-keygen", ["-q", "-t", kind, "-N", "", "-C", "ops@example.com", "-f", path]);
  const fingerprint = (await output("ssh-keygen", ["-l", "-f", path])).split(" ")[1];
  return { path, key: await readFile(`${path}.pub`, "utf8"), fingerprint };
}

export const decrypt = (input, { path }) => output("age", ["-d", "-i", path], { input });
