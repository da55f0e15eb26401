// Programs that scripts/setup can install only with a conda client.
import { spawnSync } from "node:child_process";
import { test } from "@playwright/test";

/** Skips the running test under `scripts/test dev`, which builds no package and splits no module. */
export function needsReleaseBuild() {
  test.skip(Boolean(process.env.TURBOKEYS_DEV_SITE), "Run this test with scripts/test e2e.");
}

/** Skips the running test if a program is missing, or fails it if TURBOKEYS_NO_SKIPS is set. */
export function needs(...programs) {
  const missing = programs.filter(
    (program) => spawnSync("sh", ["-c", `command -v ${program}`]).status !== 0,
  );
  const reason = `Missing: ${missing.join(", ")}. Install micromamba, then run scripts/setup.`;
  if (missing.length > 0 && process.env.TURBOKEYS_NO_SKIPS) throw new Error(reason);
  test.skip(missing.length > 0, reason);
}
