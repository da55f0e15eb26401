// Writes a gzip and a Brotli copy beside each text file and WebAssembly module in a folder.
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { brotliCompressSync, gzipSync } from "node:zlib";

const [folder] = process.argv.slice(2);
for (const name of readdirSync(folder)) {
  // Operators edit settings.json, and a compressed copy would hide their change.
  if (name === "settings.json" || !/\.(css|html|js|json|svg|wasm)$/.test(name)) continue;
  const bytes = readFileSync(`${folder}/${name}`);
  writeFileSync(`${folder}/${name}.gz`, gzipSync(bytes, { level: 9 }));
  writeFileSync(`${folder}/${name}.br`, brotliCompressSync(bytes));
}
