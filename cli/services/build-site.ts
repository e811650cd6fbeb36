import { createHash } from "node:crypto";
import { globSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { lockCheckout, packageFile, readIfThere, ROOT, runStep } from "../boot/install.mjs";

const BUILT_FROM = path.join(ROOT, ".next/built-from");
const SOURCES = [
  "{app,components,lib}/**/*.{ts,tsx,css}",
  "{middleware.ts,*.config.mjs,package-lock.json,tsconfig.json}",
];

function sourceHash(): string {
  const hash = createHash("sha256");
  for (const file of globSync(SOURCES, { cwd: ROOT, exclude: ["**/*.test.*"] }).sort()) {
    hash.update(file).update(readFileSync(path.join(ROOT, file)));
  }
  return hash.digest("hex");
}

/** Builds when the source has changed. The build holds no settings, so instances on other ports share it. */
export async function buildSite(announce: () => void): Promise<void> {
  const hash = sourceHash();
  if (readIfThere(BUILT_FROM) === hash) return;
  const release = await lockCheckout();
  try {
    if (readIfThere(BUILT_FROM) === hash) return;
    announce();
    await runStep(process.execPath, [packageFile("next/dist/bin/next"), "build"], {
      quiet: true,
      env: { NODE_ENV: "production" },
    });
    writeFileSync(BUILT_FROM, hash);
  } finally {
    release();
  }
}
