// Keeps the latest result of each slow step of the build, in target/cache.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";

/**
 * Calls `make`, unless the step's last run had the same inputs.
 * @type {(step: string, inputs: (Buffer | string)[], make: () => Promise<Buffer>) => Promise<Buffer>}
 */
export async function cached(step, inputs, make) {
  const folder = `target/cache/${step}`;
  const hash = inputs.reduce((hash, input) => hash.update(input), createHash("sha256"));
  const path = `${folder}/${hash.digest("hex")}`;
  if (existsSync(path)) return readFileSync(path);
  const result = await make();
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  // Rename the file, so that an interrupted build cannot leave half a result.
  writeFileSync(`${path}.partial`, result);
  renameSync(`${path}.partial`, path);
  return result;
}
