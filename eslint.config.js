import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist/", "release/", "target/", "test-results/"] },
  js.configs.recommended,
  { files: ["static/**"], languageOptions: { globals: globals.browser } },
  // Tests and benchmarks run in Node, and hand some of their functions to a page.
  { ignores: ["static/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
