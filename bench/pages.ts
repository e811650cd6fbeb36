import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { startBaseline } from "./baseline";
import { report } from "./figures";
import { throughput } from "./load";
import { newLearner, startSite, subscribe, topPrice } from "./site";

const LESSON = { path: "/courses/sql/joins", words: "A join pairs each row" };

/** Without the polyfills, which no browser that knows modules fetches. */
async function scriptKilobytes(origin, html) {
  const sources = new Set(
    [...html.matchAll(/<script(?![^>]*noModule)[^>]* src="([^"]+)"/g)].map(([, source]) => source),
  );
  let bytes = 0;
  for (const source of sources) bytes += gzipSync(await (await fetch(`${origin}${source}`)).bytes()).length;
  return bytes / 1000;
}

/** The statements that PostgreSQL logs while `work` runs. */
async function countStatements({ sql, postgresLog }, work) {
  await sql("ALTER SYSTEM SET log_statement = 'all'");
  await sql("SELECT pg_reload_conf()");
  await sleep(500);
  const before = readFileSync(postgresLog).length;
  await work();
  await sleep(200);
  return readFileSync(postgresLog)
    .subarray(before)
    .toString()
    .match(/LOG: +(statement|execute)/g).length;
}

export async function measure() {
  const site = await startSite();
  const worker = await site.startWorker();
  const learner = await newLearner(site);
  await subscribe(site, learner.customer, (await topPrice(site)).id);
  await site.settle();
  await worker.stop();

  const baseline = await startBaseline(site);
  const urls = {
    pricing: `${site.url}/pricing`,
    rendered: `${site.url}/pricing?from=mail`,
    fixed: `${baseline}/static`,
  };
  const { pricing, rendered, fixed } = await throughput(urls, { headers: { "accept-encoding": "gzip" } });
  report("pricing page, a second", pricing);
  report("pricing page rendered each time, a second", rendered);
  report("static page, a second", fixed);
  report("pricing page against the static one", pricing / fixed, { atLeast: 0.5 });

  const cookie = await site.signIn(learner);
  const lesson = await site.page(LESSON.path, cookie);
  if (!lesson.includes(LESSON.words)) throw new Error("The lesson is not open.");
  const calls = await site.sandbox.requests();
  report("lesson page, SQL queries", await countStatements(site, () => site.page(LESSON.path, cookie)), { atMost: 4 });
  const { reads, writes } = await site.sandbox.requests();
  report("lesson page, Stripe calls", reads + writes - calls.reads - calls.writes, { atMost: 0 });

  report("static page, kB of JavaScript", await scriptKilobytes(baseline, await (await fetch(urls.fixed)).text()));
  report("pricing page, kB of JavaScript", await scriptKilobytes(site.url, await site.page("/pricing")), {
    atMost: 165,
  });
  report("lesson page, kB of JavaScript", await scriptKilobytes(site.url, lesson), { atMost: 165 });
}
