/** A loopback host name that, unlike localhost, browsers do not treat as a secure context. */
export const PLAIN_HOST = "plain-http.test";

export const launchOptions = {
  executablePath: process.env.CHROMIUM,
  args: ["--disable-background-networking", `--host-resolver-rules=MAP *.test 127.0.0.1`],
};

/** Runs in the page, before it loads. */
export function exposeWasmMemory() {
  const instantiate = WebAssembly.instantiateStreaming;
  WebAssembly.instantiateStreaming = async (...args) => {
    const result = await instantiate(...args);
    window.wasmMemory = result.instance.exports.memory;
    return result;
  };
}

export const CHANGED_TEXT = "A text node was changed in place:";

/**
 * Runs in the page, before it loads. Reports text nodes that change in place. A page translator
 * replaces the original nodes, so a translated page would not show such a change.
 */
export function reportChangedText(prefix) {
  if (["chrome:", "chrome-error:"].includes(location.protocol)) return;
  // The HTML parser extends the white space at the end of a page that is not minified.
  const report = ([change]) =>
    change.target.parentNode === document.body || console.error(prefix, change.target.data);
  new MutationObserver(report).observe(document, { characterData: true, subtree: true });
}

/** Runs in the page. Like Chromium's translator, keeps replacing text nodes with elements. */
export function translatePage() {
  const translate = () => {
    const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    const nodes = [];
    while (walker.nextNode()) nodes.push(walker.currentNode);
    for (const node of nodes) {
      const parent = node.parentElement;
      if (!node.data.trim() || !parent.translate || parent.closest("font, option")) continue;
      const [outer, inner] = [document.createElement("font"), document.createElement("font")];
      inner.textContent = node.data;
      outer.append(inner);
      node.replaceWith(outer);
    }
  };
  translate();
  new MutationObserver(translate).observe(document.body, { childList: true, subtree: true });
}
