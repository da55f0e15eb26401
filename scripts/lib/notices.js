// Prints the licences of the crates that are compiled into Turbokeys.
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";

/**
 * @typedef {object} Crate
 * @property {string} name
 * @property {string} version
 * @property {string} license
 * @property {string[]} authors
 * @property {string | null} repository
 * @property {string | null} source
 * @property {string} manifest_path
 */

const TARGET = "wasm32-unknown-unknown";

/** @type {(command: string) => string} */
const cargo = (command) =>
  execFileSync("cargo", [...command.split(" "), "--locked"], { encoding: "utf8", maxBuffer: 1e8 });

/** @returns {Crate[]} */
function linkedCrates() {
  const tree = cargo(
    `tree --workspace --exclude turbokeys-demo --target ${TARGET} --edges normal,no-proc-macro --prefix none`,
  );
  const linked = new Set(tree.match(/^\S+ v\S+/gm));
  /** @type {Crate[]} */
  const all = JSON.parse(cargo(`metadata --format-version 1 --filter-platform ${TARGET}`)).packages;
  return all.filter((crate) => crate.source && linked.has(`${crate.name} v${crate.version}`));
}

/** @type {(crate: Crate) => string[]} */
function licenceTexts(crate) {
  const folder = dirname(crate.manifest_path);
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[sc]e|copying|notice)/i.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), "utf8").trim());
}

console.log(`Turbokeys is compiled with Rust's standard library (MIT OR Apache-2.0, by the Rust Project
Developers) and these crates. The licence files that they publish follow the list.\n`);

/** @type {Map<string, string[]>} */
const usersByText = new Map();
for (const crate of linkedCrates()) {
  const { name, version, license, authors, repository } = crate;
  console.log([`${name} ${version}`, license, ...authors, repository].filter(Boolean).join("; "));
  for (const text of licenceTexts(crate)) {
    usersByText.set(text, [...(usersByText.get(text) ?? []), name]);
  }
}
for (const [text, users] of usersByText) {
  console.log(`\n${"=".repeat(80)}\n${users.join(", ")}\n\n${text}`);
}
