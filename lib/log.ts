import { destination, pino } from "pino";

/** To standard error, which leaves standard output to a command's result. */
export const log = pino(
  {
    level: process.env.LOG_LEVEL || "warn",
    base: undefined,
    // Errors of `pg` and Stripe carry their whole connection or request, which has no place in a log.
    serializers: { err: (error: unknown) => (error instanceof Error ? (error.stack ?? error.message) : String(error)) },
  },
  destination(2),
);
