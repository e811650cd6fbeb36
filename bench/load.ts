import autocannon from "autocannon";
import { inTurns } from "./figures";

/** How many requests were answered with a 200, by address. */
export const answered = new Map();

async function perSecond(url, request, duration) {
  const result = await autocannon({ url, connections: 16, duration, requests: [request] });
  if (result.errors || result.non2xx) throw new Error(`${url} failed ${result.errors + result.non2xx} requests.`);
  answered.set(url, (answered.get(url) ?? 0) + result["2xx"]);
  return result["2xx"] / result.duration;
}

/** Requests a second at each address, over 16 connections: after a warm-up, the median of five turns. */
export async function throughput(urls, request = {}) {
  for (const url of Object.values(urls)) await perSecond(url, request, 8);
  return inTurns(
    Object.fromEntries(Object.entries(urls).map(([name, url]) => [name, () => perSecond(url, request, 3)])),
    5,
  );
}
