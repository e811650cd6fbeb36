import js from "@eslint/js";
import next from "@next/eslint-plugin-next";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig, globalIgnores } from "eslint/config";
import ts from "typescript-eslint";

const TESTS = ["**/*.test.{ts,tsx}", "bench/**", "e2e/**", "simulation/**", "test/**"];

/** Forbids `folder` to import from `others`, by alias or by relative path. */
function keepOut(folder, others) {
  const regex = `^(@/|(\\.\\./)+)(${others.join("|")})(/|$)`;
  const message = `${folder}/ may not import from ${others.join(", ")}: see docs/architecture.md.`;
  return { files: [`${folder}/**`], rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] } };
}

export default defineConfig(
  globalIgnores(["**/.next", ".data", "lib/db/generated", "next-env.d.ts", "test-results", "playwright-report"]),
  js.configs.recommended,
  ts.configs.recommended,
  { rules: { "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }] } },
  {
    files: ["**/*.{js,mjs}"],
    languageOptions: {
      globals: Object.fromEntries(
        ["process", "console", "Buffer", "Response", "URL", "setInterval", "clearInterval"].map((name) => [
          name,
          "readonly",
        ]),
      ),
    },
  },
  {
    files: ["app/**", "components/**"],
    extends: [next.configs["core-web-vitals"], reactHooks.configs.flat.recommended],
    // Pictures are sized when they are uploaded.
    rules: { "@next/next/no-img-element": "off" },
  },
  {
    files: ["**/*.{ts,tsx}"],
    ignores: TESTS,
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-floating-promises": "error",
    },
  },
  {
    files: ["{app,components}/**"],
    ignores: ["components/link.tsx"],
    rules: {
      "no-restricted-syntax": [
        "error",
        {
          selector: "ImportDeclaration[source.value='next/link'] > ImportDefaultSpecifier",
          message: "Use components/link.tsx.",
        },
      ],
    },
  },
  keepOut("lib", ["app", "components", "cli", "sandbox"]),
  keepOut("sandbox", ["app", "components", "cli", "lib"]),
  keepOut("components", ["app", "cli", "sandbox"]),
  keepOut("app", ["cli", "sandbox"]),
  keepOut("cli", ["app", "components"]),
);
