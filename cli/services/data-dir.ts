import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import path from "node:path";

/** Made at the first start, for whatever the operator did not set. */
export type Secrets = { auth: string; webhook: string; postgres: string };

const FILE = "secrets.json";

/** Makes the folder if need be, and names the lock that its one user at a time holds. */
export function dataDirLock(dataDir: string): string {
  mkdirSync(dataDir, { recursive: true, mode: 0o700 });
  return path.resolve(dataDir, "bursar.lock");
}

export function writeSecrets(dataDir: string, secrets: Secrets): void {
  const file = path.join(dataDir, FILE);
  writeFileSync(`${file}.new`, JSON.stringify(secrets), { mode: 0o600, flush: true });
  renameSync(`${file}.new`, file);
}

export function readSecrets(dataDir: string): Secrets {
  const file = path.join(dataDir, FILE);
  const random = (): string => randomBytes(32).toString("hex");
  if (!existsSync(file)) writeSecrets(dataDir, { auth: random(), webhook: `whsec_${random()}`, postgres: random() });
  return JSON.parse(readFileSync(file, "utf8"));
}
