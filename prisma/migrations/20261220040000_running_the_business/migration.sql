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
ADD COLUMN     "keptUntil" TIMESTAMPTZ(3);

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
    "endsAt" TIMESTAMPTZ(3),

    CONSTRAINT "SubscriptionChange_pkey" PRIMARY KEY ("id")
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

CREATE INDEX "AuditEntry_memberId_idx" ON "AuditEntry"("memberId");

CREATE INDEX "Difference_reconciliationId_repaired_id_idx" ON "Difference"("reconciliationId", "repaired", "id");

CREATE INDEX "ImportedCustomer_importId_email_idx" ON "ImportedCustomer"("importId", "email");

CREATE UNIQUE INDEX "User_listedCustomerId_key" ON "User"("listedCustomerId");

CREATE INDEX "User_createdAt_idx" ON "User"("createdAt");

CREATE INDEX "Subscription_cancelledAt_idx" ON "Subscription"("cancelledAt");

CREATE INDEX "Invoice_wasOverdue_paidAt_idx" ON "Invoice"("wasOverdue", "paidAt");

CREATE INDEX "Transaction_occurredAt_id_idx" ON "Transaction"("occurredAt", "id");

CREATE INDEX "Transaction_currency_occurredAt_idx" ON "Transaction"("currency", "occurredAt");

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
