// Reads gettext's PO files, so that the build needs neither gettext nor an npm package.
import { readFileSync, readdirSync } from "node:fs";

/**
 * @typedef {object} Entry
 * @property {string} id the English, or its singular
 * @property {string | undefined} plural
 * @property {string[]} forms the translations
 * @property {boolean} isFuzzy
 */

const FOLDER = new URL("../../po/", import.meta.url);

/** @type {(text: string) => Entry[]} */
export function parsePo(text) {
  const entries = [];
  for (const block of text.replaceAll(/"\r?\n"/g, "").split(/\r?\n\s*\n/)) {
    /** @type {(keyword: string) => string[]} */
    const values = (keyword) =>
      [...block.matchAll(new RegExp(`^${keyword} (".*")`, "gm"))].map((match) =>
        JSON.parse(match[1]),
      );
    const [id] = values("msgid");
    if (id === undefined) continue;
    const forms = values("msgstr(?:\\[\\d+\\])?");
    entries.push({
      id,
      plural: values("msgid_plural")[0],
      forms,
      isFuzzy: /^#,.*fuzzy/m.test(block),
    });
  }
  return entries;
}

/** @returns {string[]} */
export const translatedLanguages = () =>
  readdirSync(FOLDER)
    .filter((name) => name.endsWith(".po"))
    .map((name) => name.slice(0, -3));

/** @type {(code: string) => string} */
export const readPo = (code) => readFileSync(new URL(`${code}.po`, FOLDER), "utf8");

/**
 * Builds the catalogue that src/i18n reads. Fuzzy and empty translations fall back to English.
 * @param {string} code
 * @returns {{messages: Record<string, string[]>, pluralForms: number[], thousandsSeparator: string}}
 */
export function catalogueOf(code) {
  const [header, ...entries] = parsePo(readPo(code));
  // The plural rule is a C expression. Evaluate it at build time, because the page's Content
  // Security Policy forbids evaluating code.
  const [, rule] = header.forms[0].match(/\bplural=([-n\d\s?:<>=!&|%()+]+);/);
  const formFor = new Function("n", `return Number(${rule})`);
  const usable = entries.filter(({ forms, isFuzzy }) => !isFuzzy && forms.every(Boolean));
  const { value } = new Intl.NumberFormat(code)
    .formatToParts(1e6)
    .find(({ type }) => type === "group");
  return {
    messages: Object.fromEntries(usable.map(({ id, forms }) => [id, forms])),
    pluralForms: Array.from({ length: 200 }, (_, count) => formFor(count)),
    thousandsSeparator: value,
  };
}
