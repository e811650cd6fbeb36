import { isLoopback } from "../config/check-environment";
import { settings } from "../config/settings";
import { stripeModeOf } from "../config/stripe-keys";
import { db, pool } from "../db/client";
import { missingMigrations } from "../db/migrate";
import { DEFAULT_LOCALE, formatUtcTime } from "../locale";
import { BEAT_EVERY_MS, secondsSinceBeat } from "../monitoring/heartbeat";
import { modeConflict } from "../site/site";
import { countOf } from "../typed-text";
import { fault, ok, warning, type Check } from "./finding";

const CHECK_DATABASE = "Check DATABASE_URL, and that PostgreSQL is running.";

export const databaseCheck: Check = {
  name: "Database",
  ifBroken: CHECK_DATABASE,
  async run() {
    const { length } = await missingMigrations(pool());
    return length > 0
      ? fault(`It lacks ${countOf(length, "migration")}.`, "Run “bursar migrate”.")
      : ok("It answers, and has every migration.");
  },
};

/** The keys' own shapes are checked with the other settings, before anything starts. */
export const keysCheck: Check = {
  name: "Stripe keys",
  ifBroken: CHECK_DATABASE,
  async run() {
    const mode = stripeModeOf(settings().stripeSecretKey);
    const conflict = modeConflict((await db().site.findFirst())?.stripeMode ?? mode, mode);
    if (conflict) return fault(conflict.cause, conflict.fix);
    if (mode === "live") return ok("They are live keys, so real money moves.");
    const text =
      mode === "test"
        ? "They are test keys, so no real money moves."
        : "None are set, so the sandbox stands in for Stripe.";
    return warning(text, "To take payments, start on a new database with live keys. See docs/go-live.md.");
  },
};

const addressCheck: Check = {
  name: "Address",
  ifBroken: "Check APP_URL.",
  async run() {
    const { appUrl, trustedProxies } = settings();
    if (isLoopback(appUrl))
      return warning(
        `Links in mail lead to ${appUrl}, which only this machine can open.`,
        "Set APP_URL to the site’s public address.",
      );
    if (!appUrl.startsWith("https:"))
      return fault(
        `${appUrl} is not encrypted.`,
        "Put a proxy with a certificate in front, and set APP_URL to its https address.",
      );
    return trustedProxies > 0
      ? ok(appUrl)
      : warning(
          "All visitors seem to come from the proxy, and share its rate limits.",
          "Set TRUSTED_PROXIES to the number of proxies in front, usually 1.",
        );
  },
};

const deliveryCheck: Check = {
  name: "Last webhook",
  ifBroken: CHECK_DATABASE,
  async run() {
    const [last, refused] = await Promise.all([
      db().stripeEvent.findFirst({ orderBy: { receivedAt: "desc" } }),
      db().counter.count({ where: { label: "bad_signature" } }),
    ]);
    const fix =
      "Run “bursar stripe setup”, and check that STRIPE_WEBHOOK_SECRET is that endpoint’s. This clears when the next one arrives.";
    if (!last && refused) return fault("All so far were refused for their signature.", fix);
    if (!last) return warning("None has arrived yet.", "Create or save a plan, which causes one.");
    const time = formatUtcTime(last.receivedAt, DEFAULT_LOCALE);
    return last.recovered
      ? fault(`It never arrived. The worker fetched it on ${time}.`, fix)
      : ok(`It arrived on ${time}.`);
  },
};

const workerCheck: Check = {
  name: "Worker",
  ifBroken: CHECK_DATABASE,
  async run() {
    const seconds = (await secondsSinceBeat()) ?? Infinity;
    return seconds * 1000 < 3 * BEAT_EVERY_MS
      ? ok("It is running.")
      : fault(
          "None is running, so no event is handled and no mail is sent.",
          "Run “bursar worker”, or “bursar start” without --no-worker.",
        );
  },
};

const adminsCheck: Check = {
  name: "Admins",
  ifBroken: CHECK_DATABASE,
  async run() {
    const admins = await db().user.findMany({ where: { role: "admin" }, select: { twoStepSince: true } });
    if (admins.length === 0) return fault("There is none.", "Run “bursar admin create --email ADDRESS”.");
    const { length: without } = admins.filter(({ twoStepSince }) => !twoStepSince);
    return without === 0 || settings().requireAdminTotp
      ? ok("Each needs a code besides their password.")
      : warning(
          `${countOf(without, "admin")} can sign in with a password alone.`,
          "Turn on two-step sign-in under Account, or set REQUIRE_ADMIN_TOTP=true.",
        );
  },
};

const shopCheck: Check = {
  name: "Shop",
  ifBroken: CHECK_DATABASE,
  async run() {
    const [plans, products, courses, legalPages] = await Promise.all([
      db().plan.count({ where: { archived: false } }),
      db().product.count({ where: { archived: false } }),
      db().course.count({ where: { published: true } }),
      db().legalPage.count(),
    ]);
    if (plans + products === 0)
      return warning("Nothing is on sale.", "Create a plan under Prices, or give a course a price.");
    if (courses === 0) return warning("No course is published.", "Write one under Teach.");
    return legalPages < 2
      ? warning("It lacks its terms or its privacy policy.", "Write them under Settings, Legal.")
      : ok("It has courses, prices, terms and a privacy policy.");
  },
};

/** These ask only the database and the settings, so a page can run them each time. */
export const OWN_CHECKS = [databaseCheck, keysCheck, addressCheck, deliveryCheck, workerCheck, adminsCheck, shopCheck];
