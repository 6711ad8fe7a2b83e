// ESLint 9 is the last that runs on Debian 12's Node.

import js from "@eslint/js";
import imports from "eslint-plugin-import";
import globals from "globals";

const markup = ["innerHTML", "outerHTML", "insertAdjacentHTML"];

export default [
  { ignores: [".venv/", "build/", "dist/"] },
  js.configs.recommended,
  {
    languageOptions: { ecmaVersion: "latest", sourceType: "module", globals: globals.browser },
    linterOptions: { reportUnusedDisableDirectives: "error" },
    plugins: { import: imports },
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "import/named": "error", // With no build step, nothing else notices that an export has gone.
      "import/no-unresolved": "error",
      "no-eval": "error",
      "no-implied-eval": "error",
      "no-restricted-globals": ["error", "event", "name", "length", "top", "status", "origin", "parent", "close", "open"],
      "no-restricted-properties": ["error", ...markup.map((property) => ({ property, message: "Users' text must stay text." }))],
      "no-var": "error",
      "prefer-const": ["error", { destructuring: "all" }],
    },
  },
];
