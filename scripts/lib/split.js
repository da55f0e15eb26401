// Replaces the module in a site that Trunk has built with two modules, and adds the one that encrypts:
//   split.js MODULE ENCRYPTION_MODULE SITE
// Trunk cannot split a module, and the split has to come before wasm-bindgen.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename } from "node:path";
import { promisify } from "node:util";
import { cached } from "./cache.js";

const WASM_OPT_OPTIONS = [
  "-Oz",
  "--strip-debug",
  "--strip-producers",
  "--strip-target-features",
  "--enable-bulk-memory",
  "--enable-nontrapping-float-to-int",
  // These four make a module larger, and its compressed copies smaller.
  "--one-caller-inline-max-function-size=30",
  "--skip-pass=local-cse",
  "--skip-pass=merge-similar-functions",
  "--reorder-functions-by-name",
];

const run = promisify(execFile);
const [linked, encryption, site] = process.argv.slice(2);
const work = mkdtempSync(`${tmpdir()}/turbokeys-split-`);

/** @type {(text: string, from: string, to: string) => string} */
function replaceOrFail(text, from, to) {
  if (!text.includes(from)) throw new Error(`The build's output lacks ${from}.`);
  return text.replaceAll(from, to);
}

/** @type {Map<string, string[]>} */
const hashesByName = new Map();

/**
 * wasm-bindgen ends the name of each import in a random hash, which cannot be compressed. A counter
 * of the same length can, and leaves every offset in a module as it is.
 * @type {(code: string) => string}
 */
const withoutHashes = (code) =>
  code.replaceAll(/(__wbg_\w+?_)([0-9a-f]{16})/g, (_, name, hash) => {
    const hashes = hashesByName.get(name) ?? [];
    if (!hashes.includes(hash)) hashesByName.set(name, [...hashes, hash]);
    return name + String(hashesByName.get(name).indexOf(hash)).padStart(16, "0");
  });

/** @type {(path: string) => Promise<Buffer>} */
async function optimise(path) {
  const { stdout: version } = await run("wasm-opt", ["--version"]);
  return cached(basename(path), [readFileSync(path), version, ...WASM_OPT_OPTIONS], async () => {
    await run("wasm-opt", [...WASM_OPT_OPTIONS, path, "-o", `${path}.small`]);
    return readFileSync(`${path}.small`);
  });
}

try {
  await run("wasm-split-cli", [linked, work, "--out-name", "turbokeys"]);
  const bindgenOptions = ["--target=web", "--keep-lld-exports", "--no-demangle", "--no-typescript"];
  await run("wasm-bindgen", [
    `${work}/turbokeys.wasm`,
    ...bindgenOptions,
    `--out-dir=${work}/bound`,
  ]);
  const encryptionOptions = ["--target=web", "--no-typescript", "--out-name=age"];
  await run("wasm-bindgen", [encryption, ...encryptionOptions, `--out-dir=${work}`]);
  const ageBindings = readFileSync(`${work}/age.js`);
  const [age, ...modules] = await Promise.all(
    ["age_bg", "bound/turbokeys_bg", "split_work"].map((name) => optimise(`${work}/${name}.wasm`)),
  );
  const [first, second] = modules.map((bytes) =>
    Buffer.from(withoutHashes(bytes.toString("latin1")), "latin1"),
  );
  const generated = withoutHashes(readFileSync(`${work}/bound/turbokeys.js`, "utf8"))
    .replaceAll(/^ *\/\*\*[^]*?\*\/\n|^ *\/\/.*\n/gm, "")
    .replaceAll(/^ +/gm, "");

  // One hash covers these files, because each works only with the others of its own build.
  const unhashed = readdirSync(site).filter((name) => /^(boot\.js|messages-.*\.json)$/.test(name));
  const parts = [
    first,
    second,
    generated,
    age,
    ageBindings,
    ...unhashed.map((name) => readFileSync(`${site}/${name}`)),
  ];
  const hash = parts
    .reduce((sum, part) => sum.update(part), createHash("sha256"))
    .digest("hex")
    .slice(0, 16);
  const boot = `./boot.js?${hash}`;
  // boot.js loads the second module. The generated loader needs the right content type, and
  // would cost another request.
  const bindings = replaceOrFail(generated, 'from "./__wasm_split.js"', `from "${boot}"`);
  const unsplit = readdirSync(site)
    .find((name) => name.endsWith("_bg.wasm"))
    .replace("_bg.wasm", "");
  for (const ending of [".js", "_bg.wasm"]) rmSync(`${site}/${unsplit}${ending}`);
  writeFileSync(`${site}/turbokeys-${hash}.js`, bindings);
  writeFileSync(`${site}/turbokeys-${hash}_bg.wasm`, first);
  writeFileSync(`${site}/turbokeys-work-${hash}.wasm`, second);
  writeFileSync(`${site}/encryption-${hash}.js`, ageBindings);
  writeFileSync(`${site}/encryption-${hash}.wasm`, age);

  let page = readFileSync(`${site}/index.html`, "utf8");
  page = replaceOrFail(page, unsplit, `turbokeys-${hash}`);
  page = replaceOrFail(
    page,
    " data-wasm=",
    ` data-work=./turbokeys-work-${hash}.wasm data-encryption=./encryption-${hash} data-wasm=`,
  );
  writeFileSync(`${site}/index.html`, replaceOrFail(page, "./boot.js", boot));
} finally {
  rmSync(work, { recursive: true });
}
