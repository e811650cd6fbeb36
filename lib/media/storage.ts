import { settings } from "../config/settings";
import { perProcess } from "../per-process";
import { diskStore } from "./disk-store";
import type { Store } from "./store";

/** The bucket, if one is set, or else the data folder. Amazon's SDK is slow to load, so only a site with a bucket loads it. */
export const storage = perProcess("storage", async (): Promise<Store> => {
  const { s3, mediaDir } = settings();
  return s3 ? (await import("./s3-store")).s3Store(s3) : diskStore(mediaDir);
});

export const storeFile: Store["write"] = async (id, content) => (await storage()).write(id, content);
export const readFile: Store["read"] = async (id, range) => (await storage()).read(id, range);
export const deleteFile: Store["remove"] = async (id) => (await storage()).remove(id);
