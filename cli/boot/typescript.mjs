// Importing this lets the process import TypeScript.
import { readFileSync } from "node:fs";
import { enableCompileCache, registerHooks } from "node:module";
import path from "node:path";
import { register } from "tsx/esm/api";
import { HOME } from "./install.mjs";

enableCompileCache(path.join(HOME, "node_modules/.cache/bursar"));
register();

// tsx would parse every ES module of every package, though they need no compiling. The last hook is asked first.
registerHooks({
  load(url, context, next) {
    const plain = context.format === "module" && /^file:.*\/node_modules\/.*\.m?js$/.test(url);
    return plain ? { format: "module", source: readFileSync(new URL(url)), shortCircuit: true } : next(url, context);
  },
});
