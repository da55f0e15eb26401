import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist/", "dist-extension/", "release/", "target/", "test-results/"] },
  js.configs.recommended,
  { files: ["static/**"], languageOptions: { globals: globals.browser } },
  {
    files: ["extension/**", "tests/e2e/**/extension*"],
    languageOptions: { globals: globals.webextensions },
  },
  // Tests and benchmarks run in Node, and hand some of their functions to a page.
  { ignores: ["static/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
