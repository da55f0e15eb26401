import { mkdtemp, readFile, readdir, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { relative } from "node:path";
import { output } from "./processes.js";

/** Extracts the archive with unzip, which also verifies it. Returns each file's text by path. */
export async function unzip(archive) {
  const folder = await mkdtemp(`${tmpdir()}/turbokeys-zip-`);
  await output("unzip", ["-q", archive, "-d", folder], { env: { LC_ALL: "C.UTF-8" } });
  const files = {};
  for (const entry of await readdir(folder, { recursive: true, withFileTypes: true })) {
    const path = `${entry.parentPath}/${entry.name}`;
    if (entry.isFile()) files[relative(folder, path)] = await readFile(path, "utf8");
  }
  await rm(folder, { recursive: true });
  return files;
}
