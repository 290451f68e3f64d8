// Paths are from the repository's root, where `make lint` runs.
import js from "@eslint/js";
import globals from "globals";

const MARKUP_SINKS = ["innerHTML", "outerHTML", "insertAdjacentHTML", "srcdoc"];

export default [
  js.configs.recommended,
  {
    rules: {
      "eqeqeq": "error",
      "max-len": ["error", { code: 110 }],
      "no-eval": "error",
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
    },
  },
  {
    files: ["server/page/**/*.js"],
    languageOptions: { globals: { ...globals.browser, CodeMirror: "readonly" } },
    rules: {
      "no-restricted-properties": [
        "error",
        ...MARKUP_SINKS.map((property) => ({ property, message: "Build nodes with dom.js." })),
      ],
    },
  },
  {
    // Tests also hold functions that run in the page.
    files: ["tests/server/page/*.js"],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
];
