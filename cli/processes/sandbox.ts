import { startSandbox } from "../../sandbox/start-sandbox";
import { runProcess } from "./run-process";

export type SandboxOptions = Omit<Parameters<typeof startSandbox>[0], "webhookSecret">;

await runProcess(async (options: SandboxOptions) => {
  // From the environment, because any user of the machine can read a process's arguments.
  const sandbox = await startSandbox({
    ...options,
    webhookSecret: process.env.STRIPE_WEBHOOK_SECRET?.split(/[\s,]/)[0] ?? "",
  });
  return () => sandbox.close();
});
