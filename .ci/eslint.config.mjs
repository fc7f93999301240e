import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" },
  },
  {
    // ui/batching.py puts these in front of page.js, in one module.
    files: ["**/ui/{kernel_watch,pacing,patching,pointing,typing}.js"],
    languageOptions: { sourceType: "script" },
  },
];
