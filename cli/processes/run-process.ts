const STOP_PATIENCE_MS = 16_000;

/**
 * The child's side of `startProcess`. It stops when the channel to its parent closes, whether the parent asked for
 * that or was killed.
 */
export async function runProcess<Options>(start: (options: Options) => Promise<() => Promise<void>>): Promise<void> {
  // A terminal signals the whole group. The parent decides in which order things stop.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => undefined);
  if (!process.connected) process.exit();

  let stop = async (): Promise<void> => undefined;
  process.once("disconnect", () => {
    setTimeout(() => process.exit(), STOP_PATIENCE_MS);
    void stop().finally(() => process.exit());
  });
  stop = await start(JSON.parse(process.argv[2] ?? "{}"));
  if (process.connected) process.send?.("ready");
}
