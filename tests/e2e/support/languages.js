import { findMessages } from "../../../scripts/lib/messages.js";
import { catalogueOf } from "../../../scripts/lib/po.js";

const escape = (text) => text.replaceAll(/[\\^$.*+?()[\]|]/g, "\\$&");

/**
 * Returns a `say` function for `Panel` that translates English into the language `code`. A fragment
 * matches every message that contains it. Text that is not a message is returned unchanged.
 */
export function speaking(code) {
  const { messages } = catalogueOf(code);
  const patterns = findMessages()
    .flatMap(({ id, plural }) => [id, plural ?? id].map((english) => ({ id, english })))
    .filter(({ english }) => /^[^{]|} \w/.test(english))
    .sort(
      (a, b) =>
        b.english.replaceAll(/{\w+}/g, "").length - a.english.replaceAll(/{\w+}/g, "").length,
    )
    .map(({ id, english }) => ({
      id,
      english,
      pattern: new RegExp(`^${escape(english).replaceAll(/{(\w+)}/g, "(?<$1>.+)")}$`),
    }));
  const shape = (text) => text.replaceAll(/{\w+}|\d+/g, "#");
  const sayPart = (part) => {
    const wholes = patterns.filter(({ english }) => shape(english).includes(shape(part)));
    const sources = wholes.map(({ id }) => messages[id][0].split(/{\w+}/).map(escape).join(".+"));
    return sources.length > 0 ? new RegExp(sources.join("|")) : part;
  };
  const say = (english, { isPart } = {}) => {
    if (english instanceof RegExp) return english;
    const found = patterns.find(({ pattern }) => pattern.test(english));
    if (!found && isPart) return sayPart(english);
    // A filter's name is its label and its count.
    if (!found) return english.replace(/^.+(?= \d+$)/, (label) => say(label));
    const values = english.match(found.pattern).groups;
    return messages[found.id][0].replaceAll(/{(\w+)}/g, (_, name) => say(values[name]));
  };
  return say;
}

/** A language that brackets each message, and makes it a third longer. */
export function pseudoCatalogue() {
  const lengthen = (english) =>
    `⟦${english}${"ˑˑˑ ".repeat(Math.ceil(english.length / 12)).trim()}⟧`;
  const worded = findMessages().filter(
    ({ id }) => /[a-z]/i.test(id.replaceAll(/{\w+}/g, "")) || id.includes(":"),
  );
  return JSON.stringify({
    messages: Object.fromEntries(
      worded.map(({ id, plural }) => [id, [id, plural ?? id].map(lengthen)]),
    ),
    pluralForms: Array.from({ length: 200 }, (_, count) => Number(count !== 1)),
  });
}

export function sayInPseudo(english, { isPart } = {}) {
  const marks = "(?:⟦|[ˑ ]+⟧)*";
  const source = marks + [...english].map(escape).join(marks) + marks;
  return new RegExp(isPart ? source : `^${source}$`);
}

/** Runs in the page. Finds untranslated words: those outside brackets and not marked as data. */
export function findBareWords() {
  const texts = [document.title];
  const walker = document.createTreeWalker(
    document.body,
    NodeFilter.SHOW_TEXT | NodeFilter.SHOW_ELEMENT,
  );
  let flow = "";
  while (walker.nextNode()) {
    const node = walker.currentNode;
    if (node.nodeType === Node.TEXT_NODE) {
      if (node.parentElement.translate) flow += ` ${node.data}`;
    } else {
      const names = ["aria-label", "label", ...(node.translate ? ["title", "placeholder"] : [])];
      texts.push(...names.map((name) => node.getAttribute(name) ?? ""));
    }
  }
  const outsideBrackets = (text) =>
    /⟦[^⟦⟧]*⟧/.test(text) ? outsideBrackets(text.replaceAll(/⟦[^⟦⟧]*⟧/g, " ")) : text;
  return [
    ...new Set(
      [...texts, flow].flatMap(
        (text) => outsideBrackets(text).match(/[\w-]*[a-z]{2}[\w-]*/g) ?? [],
      ),
    ),
  ];
}

/** Runs in the page. Finds the messages that do not fit their boxes. */
export function findClippedTexts() {
  const isClipped = (element) => {
    const { overflowX, display } = getComputedStyle(element);
    const spills = element.scrollWidth > element.clientWidth + 1 && element.clientWidth > 1;
    // Data, such as a long name, may end in an ellipsis. Header items must not overlap.
    const isMessage = [...element.childNodes].some((node) => node.data?.includes("⟦"));
    const overlaps = overflowX === "visible" && element.matches(".header > *");
    return spills && (isMessage || overlaps) && display !== "inline" && overflowX !== "auto";
  };
  return [...document.body.querySelectorAll("*")]
    .filter(isClipped)
    .map((element) => element.textContent);
}
