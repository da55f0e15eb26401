// Writes a gzip and a Brotli copy beside each text file and WebAssembly module in a folder.
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { brotliCompress, gzipSync } from "node:zlib";
import { cached } from "./cache.js";

const [folder] = process.argv.slice(2);

/** @type {(name: string) => Promise<void>} */
async function compress(name) {
  const bytes = readFileSync(`${folder}/${name}`);
  const step = `brotli-${name.replace(/-[\da-f]{8,}/, "")}`;
  writeFileSync(`${folder}/${name}.gz`, gzipSync(bytes, { level: 9 }));
  writeFileSync(
    `${folder}/${name}.br`,
    await cached(step, [bytes], () => promisify(brotliCompress)(bytes)),
  );
}

// Operators edit settings.json, and a compressed copy would hide their change.
const names = readdirSync(folder).filter(
  (name) => name !== "settings.json" && /\.(css|html|js|json|svg|wasm)$/.test(name),
);
await Promise.all(names.map(compress));
