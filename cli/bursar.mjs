#!/usr/bin/env node
// The `bursar` command. This file and boot/ are plain JavaScript: they run before anything is installed.
import { pathToFileURL } from "node:url";
import { workCopy } from "./boot/work-copy.mjs";

const root = await workCopy().catch((error) => {
  console.error(`Error: ${error.message}`);
  process.exit(1);
});
const cli = pathToFileURL(`${root}/cli/`);
const { boot } = await import(new URL("boot/boot.mjs", cli).href);
await boot(new URL("main.ts", cli));
