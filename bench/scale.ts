import { writeFileSync } from "node:fs";
import path from "node:path";
import { inTurns, report, round } from "./figures";
import { grow } from "./grow";
import { peakMegabytes } from "./memory";
import { newLearner, startSite, subscribe, topPrice } from "./site";

const LEARNER_PAGES = ["/pricing", "/courses", "/courses/sql/joins", "/library", "/account", "/account/orders"];
const ADMIN_PAGES = [
  ...[
    "",
    "/members",
    "/members?q=c4ca4238",
    "/members?status=paying",
    "/members?status=free",
    "/members?status=overdue",
    "/members?status=ending",
    "/members?status=unclaimed",
    "/members/user_1",
    "/transactions",
  ],
  ...[
    "/transactions?q=c4ca4238",
    "/transactions?kind=refund",
    "/transactions?status=failed",
    "/orders",
    "/sellers",
    "/plans",
    "/events",
    "/jobs",
    "/audit",
  ],
].map((page) => `/admin${page}`);

async function siteOf(learners) {
  const site = await startSite();
  const worker = await site.startWorker();
  const learner = await newLearner(site);
  await subscribe(site, learner.customer, (await topPrice(site)).id);
  await site.settle();
  await worker.stop();
  await grow(site, learner, learners);
  const admin = { email: "admin@example.com", password: "bursar-demo" };
  return { ...site, learners, cookies: { learner: await site.signIn(learner), admin: await site.signIn(admin) } };
}

async function comparePages(sites, who, pages, atMost) {
  for (const page of pages) {
    const time = (site) => async () => {
      const began = performance.now();
      await site.page(page, site.cookies[who]);
      return performance.now() - began;
    };
    const measures = { small: time(sites.small), large: time(sites.large) };
    await inTurns(measures, 10);
    const { small, large } = await inTurns(measures, 21);
    report(`${page}, ${round(large)} ms against ${round(small)}`, large / small, { atMost });
  }
}

async function exportAll({ url, cookies, learners }) {
  const { body } = await fetch(`${url}/admin/transactions/export`, { headers: { cookie: cookies.admin } });
  let lines = 0;
  for await (const chunk of body) for (const byte of chunk) if (byte === 10) lines++;
  if (lines < learners * 10) throw new Error(`The export has only ${lines} lines.`);
}

/** With a smaller heap, since Node collects little garbage while it has room. */
async function importPeak({ folder, learners, launch }) {
  const file = path.join(folder, "members.csv");
  writeFileSync(
    file,
    `email,name\n${Array.from({ length: learners }, (_, n) => `new-${n}@example.com,New ${n}\n`).join("")}`,
  );
  const run = launch({ NODE_OPTIONS: "--max-old-space-size=128" }, ["import", "members", file]);
  const peak = await peakMegabytes(run.pid, run.closed);
  if (run.child.exitCode !== 0) throw new Error(run.output);
  return peak;
}

export async function measure({ learners }) {
  const sites = { small: await siteOf(Math.round(learners / 10)), large: await siteOf(learners) };
  await comparePages(sites, "learner", LEARNER_PAGES, 1.2);
  await comparePages(sites, "admin", ADMIN_PAGES, 2);
  const peaks = { export: (site) => peakMegabytes(site.web.pid, exportAll(site)), import: importPeak };
  for (const [name, peakOf] of Object.entries(peaks)) {
    const [small, large] = [await peakOf(sites.small), await peakOf(sites.large)];
    report(`${name}, ${round(large)} MB resident against ${round(small)}`, large / small);
  }
}
