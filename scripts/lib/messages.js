// Finds the messages in the source. Debian's xgettext does not read Rust.
import { readFileSync, readdirSync } from "node:fs";
import { parsePo } from "./po.js";

/** @typedef {{id: string, plural: string | undefined, files: Set<string>}} Message */

const ROOT = new URL("../../", import.meta.url);
const LITERAL = String.raw`"((?:[^"\\]|\\[^])*)"`;
const MARKED = new RegExp(
  String.raw`\b(?:tr!?|message!)\(\s*${LITERAL}(?:\s*\|\s*${LITERAL})?|<span lang="en">(.*?)<`,
  "g",
);

/** @type {(literal: string) => string} */
const unescape = (literal) => JSON.parse(`"${literal.replaceAll(/\\\n\s*/g, "")}"`);

/** @type {(id: string, plural: string | undefined) => boolean} */
const hasPlaceholder = (id, plural) => `${id}${plural}`.includes("{");

/** @returns {Message[]} */
export function findMessages() {
  const rust = readdirSync(new URL("src", ROOT), { recursive: true }).filter((path) =>
    /(?<!tests)\.rs$/.test(path),
  );
  const files = [
    ...rust.sort().map((path) => `src/${path}`),
    "index.html",
    "static/boot.js",
    "scripts/lib/extension.js",
  ];
  /** @type {Map<string, Message>} */
  const messages = new Map();
  for (const file of files) {
    const [source] = readFileSync(new URL(file, ROOT), "utf8").split("\nmod tests {");
    for (const [, one, many, html] of source.replaceAll(/^\s*\/\/.*/gm, "").matchAll(MARKED)) {
      const id = html ?? unescape(one);
      const plural = many && unescape(many);
      const message = messages.get(id) ?? { id, plural, files: new Set() };
      if (message.plural !== plural) throw new Error(`“${id}” has another plural in ${file}.`);
      message.files.add(file);
      messages.set(id, message);
    }
  }
  return [...messages.values()];
}

/** @returns {Record<string, string>} the comment for translators, by the message's English */
export function readComments() {
  return JSON.parse(readFileSync(new URL("po/comments.json", ROOT), "utf8"));
}

/**
 * Lists the messages that have a placeholder and no comment, and the comments without a message.
 * @type {(comments: Record<string, string>, messages: Message[]) => string[]}
 */
export function faultsInComments(comments, messages) {
  const ids = new Set(messages.map(({ id }) => id));
  const missing = messages.filter(({ id, plural }) => hasPlaceholder(id, plural) && !comments[id]);
  const stale = Object.keys(comments).filter((id) => !ids.has(id));
  return [...missing.map(({ id }) => `missing: ${id}`), ...stale.map((id) => `stale: ${id}`)];
}

/** @returns {string} gettext's template */
export function template() {
  const comments = readComments();
  /** @type {(message: Message) => string} */
  const entry = ({ id, plural, files }) => {
    const comment = Object.hasOwn(comments, id) ? `#. ${comments[id]}\n` : "";
    const flag = hasPlaceholder(id, plural) ? "#, python-brace-format\n" : "";
    const rest = plural
      ? `msgid_plural ${JSON.stringify(plural)}\nmsgstr[0] ""\nmsgstr[1] ""`
      : 'msgstr ""';
    return `${comment}#: ${[...files].join(" ")}\n${flag}msgid ${JSON.stringify(id)}\n${rest}\n`;
  };
  return [
    'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n',
    ...findMessages().map(entry),
  ].join("\n");
}

/**
 * Lists the entries of a PO file that are missing, stale or fuzzy, or have the wrong placeholders.
 * @type {(po: string, messages: Message[]) => string[]}
 */
export function faultsIn(po, messages) {
  /** @type {(text: string) => string} */
  const placeholders = (text) => [...new Set(text.match(/{\w*}/g))].sort().join();
  const entries = new Map(
    parsePo(po)
      .slice(1)
      .map((entry) => [entry.id, entry]),
  );
  const faults = [];
  for (const { id, plural } of messages) {
    const entry = entries.get(id);
    entries.delete(id);
    const allowed = [id, plural ?? id].map(placeholders);
    if (!entry?.forms.every(Boolean) || entry.plural !== plural) faults.push(`missing: ${id}`);
    else if (entry.isFuzzy) faults.push(`fuzzy: ${id}`);
    else if (!entry.forms.every((form) => allowed.includes(placeholders(form))))
      faults.push(`placeholders: ${id}`);
  }
  return [...faults, ...[...entries.keys()].map((id) => `stale: ${id}`)];
}
