import { startWorker } from "../../lib/jobs/worker";
import { runProcess } from "./run-process";

await runProcess(async () => (await startWorker({ upkeep: true })).stop);
