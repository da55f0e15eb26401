// Prints everything that code outside the crate can use, one item to a line, from rustdoc's JSON.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";

/** @typedef {{id: number, name: string, inner: Record<string, any>}} Item */

const TARGET = "wasm32-unknown-unknown";
execFileSync("cargo", ["rustdoc", "--quiet", "--locked", "--lib", "--target", TARGET], {
  env: { ...process.env, RUSTDOC: `${process.cwd()}/scripts/lib/rustdoc-json` },
  stdio: "inherit",
});

/** @type {{root: number, index: Record<number, Item>}} */
const { root, index } = JSON.parse(
  readFileSync(`${process.env.CARGO_TARGET_DIR ?? "target"}/${TARGET}/doc/turbokeys.json`, "utf8"),
);
const visited = new Set();

/** @type {(item: Item) => (number | null)[]} */
function membersOf({ inner }) {
  const { items = [], variants = [], impls = [], kind = {} } = Object.values(inner)[0] ?? {};
  const fields = kind.plain?.fields ?? kind.struct?.fields ?? kind.tuple ?? [];
  return [...items, ...variants, ...fields, ...impls];
}

/** @type {(id: number | null, parent: string, alias?: string) => string[]} */
function linesOf(id, parent, alias) {
  const item = index[id];
  if (!item) return [];
  const [[kind, inner]] = Object.entries(item.inner);
  visited.add(id);
  if (kind === "use" && inner.is_glob)
    return membersOf(index[inner.id]).flatMap((member) => linesOf(member, parent));
  if (kind === "use") return linesOf(inner.id, parent, inner.name);
  if (kind === "impl" && (inner.is_synthetic || inner.blanket_impl)) return [];
  if (kind === "impl" && inner.trait)
    return [`${parent} impl ${inner.trait.path.split("::").pop()}`];
  const path = kind === "impl" ? parent : `${parent}::${alias ?? item.name}`;
  const members = membersOf(item).flatMap((member) => linesOf(member, path));
  return kind === "impl" ? members : [`${path} ${kind}`, ...members];
}

const lines = membersOf(index[root]).flatMap((id) => linesOf(id, "turbokeys"));
// A caller can also use a type that it cannot name, such as the properties of a component.
for (const { id, inner } of Object.values(index)) {
  if ((inner.struct || inner.enum) && !visited.has(id)) lines.push(...linesOf(id, "unnamed"));
}
console.log([...new Set(lines)].sort().join("\n"));
