import { setTimeout as sleep } from "node:timers/promises";
import { median, percentile, report } from "./figures";
import { newLearner, startSite, subscribe, topPrice, until } from "./site";

const SAMPLES = 40;

export async function measure() {
  const site = await startSite();
  await site.startWorker();
  const [price, times] = [await topPrice(site), []];
  for (let sample = 0; sample < SAMPLES; sample++) {
    const { customer, token } = await newLearner(site);
    await site.settle();
    await site.sandbox.deliver("hold");
    await subscribe(site, customer, price.id);
    await site.sandbox.deliver("normal");
    // Idle, and at any point of the worker's cycle.
    await sleep(200 + Math.random() * 300);
    const isOpen = async () => (await site.api("GET /courses/sql/lessons/joins", { token })).status === 200;
    if (await isOpen()) throw new Error("The lesson was open before the webhooks.");

    const began = performance.now();
    await Promise.all([site.sandbox.flush(), until("access", isOpen, { everyMs: 25 })]);
    times.push(performance.now() - began);
  }
  report("first webhook to open lesson, median ms", median(times));
  report("first webhook to open lesson, p95 ms", percentile(times, 0.95), { atMost: 1000 });
}
