-- For finding part of a name or an email. Any owner of a database may add it.
CREATE EXTENSION IF NOT EXISTS pg_trgm;

CREATE TYPE "SubscriptionState" AS ENUM ('pending', 'trial', 'active', 'overdue', 'unpaid', 'paused', 'ending', 'ended');

CREATE TYPE "MrrMovement" AS ENUM ('new', 'expansion', 'contraction', 'churn', 'reactivation');

CREATE TYPE "ImportKind" AS ENUM ('stripe', 'members');

CREATE TYPE "ImportStatus" AS ENUM ('draft', 'running', 'done', 'failed');

CREATE TYPE "ImportOutcome" AS ENUM ('created', 'matched', 'left_out', 'conflict');

ALTER TYPE "MailTokenPurpose" ADD VALUE 'claim_account';

DROP INDEX "Transaction_occurredAt_idx";

ALTER TABLE "Site" ADD COLUMN     "eventsListedAt" TIMESTAMPTZ(3),
ADD COLUMN     "eventsListedTo" TIMESTAMPTZ(3);

ALTER TABLE "User" ADD COLUMN     "claimed" BOOLEAN NOT NULL DEFAULT true,
ADD COLUMN     "listedCustomerId" TEXT;

ALTER TABLE "Subscription" ADD COLUMN     "cancelledAt" TIMESTAMPTZ(3),
ADD COLUMN     "keptPlanId" TEXT,
ADD COLUMN     "keptUntil" TIMESTAMPTZ(3),
ADD COLUMN     "nextAmountBasis" TEXT;

ALTER TABLE "Invoice" ADD COLUMN     "paidAt" TIMESTAMPTZ(3),
ADD COLUMN     "planId" TEXT,
ADD COLUMN     "wasOverdue" BOOLEAN NOT NULL DEFAULT false;

ALTER TABLE "StripeEvent" ADD COLUMN     "recovered" BOOLEAN NOT NULL DEFAULT false;

ALTER TABLE "Mail" ADD COLUMN     "skipped" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "subject" TEXT;

ALTER TABLE "Lesson" ADD COLUMN     "html" TEXT;

CREATE TABLE "Complimentary" (
    "userId" TEXT NOT NULL,
    "planId" TEXT NOT NULL,
    "until" TIMESTAMPTZ(3),

    CONSTRAINT "Complimentary_pkey" PRIMARY KEY ("userId")
);

CREATE TABLE "SubscriptionChange" (
    "id" SERIAL NOT NULL,
    "userId" TEXT NOT NULL,
    "stripeSubscriptionId" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "state" "SubscriptionState" NOT NULL,
    "planId" TEXT NOT NULL,
    "stripePriceId" TEXT NOT NULL,
    "currency" TEXT NOT NULL,
    "mrrWithTax" INTEGER NOT NULL,
    "mrr" INTEGER NOT NULL,
    "delta" INTEGER NOT NULL,
    "movement" "MrrMovement",
    "endingMrr" INTEGER NOT NULL,
    "endsAt" TIMESTAMPTZ(3),

    CONSTRAINT "SubscriptionChange_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Tally" (
    "id" BIGSERIAL NOT NULL,
    "day" DATE NOT NULL,
    "currency" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "value" BIGINT NOT NULL,
    "merged" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "Tally_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "AuditEntry" (
    "id" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "adminId" TEXT,
    "action" TEXT NOT NULL,
    "subject" TEXT NOT NULL,
    "memberId" TEXT,
    "changes" JSONB NOT NULL,

    CONSTRAINT "AuditEntry_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Reconciliation" (
    "id" TEXT NOT NULL,
    "dryRun" BOOLEAN NOT NULL,
    "compared" INTEGER NOT NULL DEFAULT 0,
    "error" TEXT,
    "startedAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "finishedAt" TIMESTAMPTZ(3),

    CONSTRAINT "Reconciliation_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Difference" (
    "id" TEXT NOT NULL,
    "reconciliationId" TEXT NOT NULL,
    "object" TEXT NOT NULL,
    "stripeId" TEXT NOT NULL,
    "theirs" TEXT NOT NULL,
    "ours" TEXT,
    "memberId" TEXT,
    "repaired" BOOLEAN NOT NULL,
    "problem" TEXT,

    CONSTRAINT "Difference_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Import" (
    "id" TEXT NOT NULL,
    "kind" "ImportKind" NOT NULL,
    "status" "ImportStatus" NOT NULL,
    "dryRun" BOOLEAN NOT NULL,
    "options" JSONB NOT NULL,
    "progress" JSONB NOT NULL,
    "error" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updatedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Import_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "ImportedCustomer" (
    "importId" TEXT NOT NULL,
    "stripeId" TEXT NOT NULL,
    "email" TEXT,
    "name" TEXT NOT NULL,
    "locale" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "ours" INTEGER NOT NULL DEFAULT 0,
    "renewing" INTEGER NOT NULL DEFAULT 0,
    "others" INTEGER NOT NULL DEFAULT 0,
    "conflict" TEXT,
    "outcome" "ImportOutcome",

    CONSTRAINT "ImportedCustomer_pkey" PRIMARY KEY ("importId","stripeId")
);

CREATE TABLE "RejectedRow" (
    "importId" TEXT NOT NULL,
    "line" INTEGER NOT NULL,
    "reason" TEXT NOT NULL,

    CONSTRAINT "RejectedRow_pkey" PRIMARY KEY ("importId","line")
);

CREATE TABLE "StripePace" (
    "name" TEXT NOT NULL,
    "nextAt" TIMESTAMPTZ(6) NOT NULL,

    CONSTRAINT "StripePace_pkey" PRIMARY KEY ("name")
);

CREATE INDEX "SubscriptionChange_userId_idx" ON "SubscriptionChange"("userId");

CREATE INDEX "SubscriptionChange_stripeSubscriptionId_id_idx" ON "SubscriptionChange"("stripeSubscriptionId", "id");

CREATE INDEX "SubscriptionChange_currency_at_idx" ON "SubscriptionChange"("currency", "at");

CREATE INDEX "Tally_currency_day_idx" ON "Tally"("currency", "day");

CREATE INDEX "AuditEntry_memberId_idx" ON "AuditEntry"("memberId");

CREATE INDEX "Difference_reconciliationId_repaired_id_idx" ON "Difference"("reconciliationId", "repaired", "id");

CREATE INDEX "ImportedCustomer_importId_email_idx" ON "ImportedCustomer"("importId", "email");

CREATE UNIQUE INDEX "User_listedCustomerId_key" ON "User"("listedCustomerId");

CREATE INDEX "User_createdAt_id_idx" ON "User"("createdAt", "id");

CREATE INDEX "User_role_idx" ON "User"("role");

CREATE INDEX "User_claimed_createdAt_idx" ON "User"("claimed", "createdAt");

CREATE INDEX "User_email_parts_idx" ON "User" USING GIN ("email" gin_trgm_ops);

CREATE INDEX "User_name_parts_idx" ON "User" USING GIN ("name" gin_trgm_ops);

CREATE INDEX "Subscription_cancelledAt_idx" ON "Subscription"("cancelledAt");

CREATE INDEX "Subscription_endsAt_idx" ON "Subscription"("endsAt");

CREATE INDEX "Subscription_paused_idx" ON "Subscription"("paused");

CREATE INDEX "Invoice_status_wasOverdue_idx" ON "Invoice"("status", "wasOverdue");

CREATE INDEX "Transaction_occurredAt_id_idx" ON "Transaction"("occurredAt", "id");

CREATE INDEX "Transaction_currency_occurredAt_idx" ON "Transaction"("currency", "occurredAt");

CREATE INDEX "Transaction_kind_occurredAt_idx" ON "Transaction"("kind", "occurredAt");

CREATE INDEX "Transaction_status_occurredAt_idx" ON "Transaction"("status", "occurredAt");

CREATE INDEX "StripeEvent_receivedAt_idx" ON "StripeEvent"("receivedAt");

CREATE INDEX "Order_createdAt_id_idx" ON "Order"("createdAt", "id");

ALTER TABLE "Complimentary" ADD CONSTRAINT "Complimentary_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Complimentary" ADD CONSTRAINT "Complimentary_planId_fkey" FOREIGN KEY ("planId") REFERENCES "Plan"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "Subscription" ADD CONSTRAINT "Subscription_keptPlanId_fkey" FOREIGN KEY ("keptPlanId") REFERENCES "Plan"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "SubscriptionChange" ADD CONSTRAINT "SubscriptionChange_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "SubscriptionChange" ADD CONSTRAINT "SubscriptionChange_planId_fkey" FOREIGN KEY ("planId") REFERENCES "Plan"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "AuditEntry" ADD CONSTRAINT "AuditEntry_adminId_fkey" FOREIGN KEY ("adminId") REFERENCES "User"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "AuditEntry" ADD CONSTRAINT "AuditEntry_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "User"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "Difference" ADD CONSTRAINT "Difference_reconciliationId_fkey" FOREIGN KEY ("reconciliationId") REFERENCES "Reconciliation"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "ImportedCustomer" ADD CONSTRAINT "ImportedCustomer_importId_fkey" FOREIGN KEY ("importId") REFERENCES "Import"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "RejectedRow" ADD CONSTRAINT "RejectedRow_importId_fkey" FOREIGN KEY ("importId") REFERENCES "Import"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- Nothing in it is worth a write to the log, or a recovery.
ALTER TABLE "StripePace" SET UNLOGGED;

CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION 'A row of % is never changed or deleted', TG_TABLE_NAME;
END $$;

CREATE TRIGGER "AuditEntry_never_changed" BEFORE UPDATE OR DELETE ON "AuditEntry"
    FOR EACH ROW EXECUTE FUNCTION refuse_change();

CREATE TRIGGER "SubscriptionChange_never_changed" BEFORE UPDATE OR DELETE ON "SubscriptionChange"
    FOR EACH ROW EXECUTE FUNCTION refuse_change();

UPDATE "Invoice" i SET "paidAt" = coalesce(
    (SELECT max("occurredAt") FROM "Transaction" WHERE "invoiceId" = i."id" AND "kind" = 'payment'), "issuedAt")
WHERE "status" = 'paid';

-- The dashboard reads sums by day, so its cost does not grow with the books. Each function says what one row adds to
-- them, and a trigger books the difference between a row as it was and as it is. docs/metrics.md defines the figures.

CREATE TYPE tally AS (at timestamptz, currency text, name text, key text, value bigint);

CREATE FUNCTION tallies_of(t "Transaction") RETURNS SETOF tally LANGUAGE sql STABLE AS $$
    SELECT t."occurredAt", t.currency, figure.name, t.kind::text, figure.value
    FROM (VALUES
        ('money', t.amount::bigint),
        ('tax', round(t.amount * coalesce(
            (SELECT tax::numeric / total FROM "Invoice" WHERE id = t."invoiceId" AND tax <> 0 AND total <> 0),
            (SELECT tax::numeric / total FROM "Order" WHERE id = t."orderId" AND tax <> 0), 0))::bigint)
    ) figure (name, value)
    WHERE t.status = 'succeeded' OR (t.status = 'pending' AND t.kind <> 'payment')
$$;

CREATE FUNCTION tallies_of(i "Invoice") RETURNS SETOF tally LANGUAGE sql STABLE AS $$
    SELECT i."paidAt", i.currency, 'recovered', figure.key, figure.value
    FROM (VALUES ('count', 1::bigint), ('amount', i.total - i.credit)) figure (key, value)
    WHERE i."wasOverdue" AND i."paidAt" IS NOT NULL
$$;

CREATE FUNCTION tallies_of(s "Subscription") RETURNS SETOF tally LANGUAGE sql STABLE AS $$
    SELECT least(s."trialEnd", s."endsAt"), s.currency, 'trial',
        CASE WHEN s."paidThrough" > s."trialEnd" THEN 'converted' ELSE 'lost' END, 1::bigint
    WHERE s."duplicateOfId" IS NULL AND s."trialEnd" IS NOT NULL AND s.status <> 'trialing'
        -- One whose first charge is still to be tried has no outcome yet.
        AND NOT (s.status = 'active' AND s.collecting AND coalesce(s."paidThrough" <= s."trialEnd", true))
    UNION ALL
    SELECT s."cancelledAt", s.currency, 'reason', coalesce(s."cancelReason", ''), 1
    WHERE s."duplicateOfId" IS NULL AND s."cancelledAt" IS NOT NULL AND s."paidThrough" IS NOT NULL
    UNION ALL
    SELECT s."startedAt", s.currency, 'live', s."planId", 1 WHERE s.status NOT IN ('canceled', 'incomplete_expired')
$$;

-- A change adds its own state and takes away the one before it, so these sum to the state on any day.
CREATE FUNCTION tallies_of(c "SubscriptionChange") RETURNS SETOF tally LANGUAGE sql STABLE AS $$
    SELECT c.at, c.currency, 'movement', c.movement::text, c.delta::bigint WHERE c.movement IS NOT NULL
    UNION ALL
    SELECT c.at, c.currency, 'subscribers', '', CASE c.movement WHEN 'churn' THEN -1 ELSE 1 END
    WHERE c.movement IN ('new', 'reactivation', 'churn')
    UNION ALL
    SELECT c.at, c.currency, figure.name, side."planId", side.sign * figure.value
    FROM (
        SELECT 1 AS sign, c."planId", c.state, c.mrr, c."endingMrr"
        UNION ALL (
            SELECT -1, "planId", state, mrr, "endingMrr" FROM "SubscriptionChange"
            WHERE "stripeSubscriptionId" = c."stripeSubscriptionId" AND id < c.id ORDER BY id DESC LIMIT 1
        )
    ) side, LATERAL (VALUES
        ('mrr', side.mrr), ('paying', (side.mrr > 0)::int), ('on trial', (side.state = 'trial')::int),
        ('ending mrr', side."endingMrr"), ('ending', (side."endingMrr" > 0)::int)
    ) figure (name, value)
$$;

CREATE FUNCTION book_tallies() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO "Tally" (day, currency, name, key, value)
    SELECT (at AT TIME ZONE 'UTC')::date, currency, name, key, sum(value) FROM (
        SELECT * FROM tallies_of(NEW) WHERE TG_OP <> 'DELETE'
        UNION ALL SELECT at, currency, name, key, -value FROM tallies_of(OLD) WHERE TG_OP <> 'INSERT'
    ) both_sides GROUP BY 1, 2, 3, 4 HAVING sum(value) <> 0;
    RETURN NULL;
END $$;

DO $$ DECLARE name text; BEGIN
    FOREACH name IN ARRAY ARRAY['Transaction', 'Invoice', 'Subscription', 'SubscriptionChange'] LOOP
        EXECUTE format('CREATE TRIGGER %I AFTER INSERT OR UPDATE OR DELETE ON %I FOR EACH ROW EXECUTE FUNCTION book_tallies()',
            name || '_tallied', name);
        EXECUTE format('INSERT INTO "Tally" (day, currency, name, key, value)
            SELECT (x.at AT TIME ZONE ''UTC'')::date, x.currency, x.name, x.key, sum(x.value)
            FROM %I r, tallies_of(r) x GROUP BY 1, 2, 3, 4', name);
    END LOOP;
END $$;
