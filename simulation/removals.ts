import { pool } from "@/lib/db/client";
import { stripeClient } from "@/lib/stripe/client";

/** No two rows then agree in a column that was to keep them from repeating. */
const scramble = (table, column) => () =>
  pool().query(`
    CREATE FUNCTION scramble_${column}() RETURNS trigger LANGUAGE plpgsql
      AS 'BEGIN NEW.${column} = NEW.${column} || gen_random_uuid(); RETURN NEW; END';
    CREATE TRIGGER scramble BEFORE INSERT ON "${table}" FOR EACH ROW EXECUTE FUNCTION scramble_${column}()`);

/** Each takes one safeguard out of the running site, to show that the simulation notices. */
export const REMOVALS = {
  // The lock's number is `hashtextextended(name, 0)`, and PostgreSQL prefers this one, whose types match exactly.
  lock: () =>
    pool().query(`
      CREATE FUNCTION hashtextextended(name text, seed int) RETURNS bigint LANGUAGE sql AS $$
        SELECT pg_catalog.hashtextextended(CASE WHEN name LIKE 'customer:%' THEN random()::text ELSE name END, seed::bigint)
      $$`),
  dedupe: scramble("StripeEvent", "id"),
  "mail-keys": scramble("Mail", "key"),
  "idempotency-keys"() {
    const transport = stripeClient().getApiField("httpClient");
    const send = transport.makeRequest;
    transport.makeRequest = (host, port, path, method, { "Idempotency-Key": key, ...headers }, ...rest) =>
      send(host, port, path, method, headers, ...rest);
  },
};
