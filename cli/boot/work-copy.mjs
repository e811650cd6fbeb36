import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { readIfThere, ROOT } from "./install.mjs";
import { takeLock } from "./process-lock.mjs";

/**
 * @param {string} folder
 * @returns {string[]} Its files, less those of the packages inside it.
 */
function filesIn(folder) {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const file = path.join(folder, entry.name);
    return entry.name === "node_modules" ? [] : entry.isDirectory() ? filesIn(file) : [file];
  });
}

/**
 * Where Bursar runs from: a checkout itself, or for an installed package, a copy in `.bursar` beside `node_modules`. Next
 * and tsx do not compile a project that lies inside that folder. The build is made there, so the package holds none.
 * @returns {Promise<string>}
 */
export async function workCopy() {
  const at = ROOT.indexOf(`${path.sep}node_modules${path.sep}`);
  if (at < 0) return ROOT;
  const copy = path.join(ROOT.slice(0, at), ".bursar");
  const [stamp, hash, files] = [path.join(copy, ".copied-from"), createHash("sha256"), filesIn(ROOT).sort()];
  const nested = path.join(ROOT, "node_modules");
  for (const file of files) hash.update(path.relative(ROOT, file)).update(fs.readFileSync(file));
  const version = hash.update(String(fs.existsSync(nested))).digest("hex");
  if (readIfThere(stamp) === version) return copy;

  const release = await takeLock(`${copy}.lock`, 60_000).catch((cause) => {
    throw new Error(
      `Bursar builds in ${copy}, and cannot write there. Install it in a folder of your own, without -g.`,
      { cause },
    );
  });
  try {
    if (readIfThere(stamp) === version) return copy;
    fs.rmSync(copy, { recursive: true, force: true });
    for (const file of files) fs.cpSync(file, path.join(copy, path.relative(ROOT, file)));
    // Where npm could not share a package with the folder's others.
    if (fs.existsSync(nested)) fs.symlinkSync(path.relative(copy, nested), path.join(copy, "node_modules"));
    fs.writeFileSync(stamp, version);
    return copy;
  } finally {
    release();
  }
}
