import { AsyncLocalStorage } from "node:async_hooks";
import { destination, pino, stdTimeFunctions } from "pino";
import { withoutSecrets } from "./monitoring/without-secrets";
import { perProcess } from "./per-process";

const context = perProcess("logContext", () => new AsyncLocalStorage<object>());

/** Every line that `work` logs gets these fields, such as the id of its request or of its events. */
export function withLogFields<T>(fields: object, work: () => T): T {
  return context().run({ ...context().getStore(), ...fields }, work);
}

/** Lines of JSON, to standard error, which leaves standard output to a command's result. */
export const log = pino(
  {
    // A wrong level is reported with the other settings.
    level: /^(debug|info|error|silent)$/.exec(process.env.LOG_LEVEL ?? "")?.[0] ?? "warn",
    base: undefined,
    timestamp: stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
    mixin: () => ({ ...context().getStore() }),
    hooks: { streamWrite: withoutSecrets },
    // Errors of `pg` and Stripe carry their whole connection or request, which has no place in a log.
    serializers: { err: (error: unknown) => (error instanceof Error ? (error.stack ?? error.message) : String(error)) },
  },
  destination(2),
);
