CREATE TYPE "LegalKind" AS ENUM ('terms', 'privacy');

ALTER TABLE "Site" ADD COLUMN     "accentColour" TEXT NOT NULL DEFAULT '#11634a',
ADD COLUMN     "homeHeading" TEXT NOT NULL DEFAULT 'Learn something you can use today',
ADD COLUMN     "homeText" TEXT NOT NULL DEFAULT 'Read the free lessons without an account. Subscribe when you want the rest, and cancel whenever you like.',
ADD COLUMN     "stripePortalId" TEXT;

ALTER TABLE "User" ADD COLUMN     "twoStepSince" TIMESTAMPTZ(3);

ALTER TABLE "Session" ADD COLUMN     "awaitsCode" BOOLEAN NOT NULL DEFAULT false;

CREATE TABLE "Logo" (
    "siteId" INTEGER NOT NULL,
    "png" BYTEA NOT NULL,
    "version" TEXT NOT NULL,

    CONSTRAINT "Logo_pkey" PRIMARY KEY ("siteId")
);

CREATE TABLE "LegalPage" (
    "kind" "LegalKind" NOT NULL,
    "siteId" INTEGER NOT NULL,
    "body" TEXT NOT NULL,
    "html" TEXT NOT NULL,

    CONSTRAINT "LegalPage_pkey" PRIMARY KEY ("kind")
);

CREATE TABLE "Identity" (
    "issuer" TEXT NOT NULL,
    "subject" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "email" TEXT NOT NULL,

    CONSTRAINT "Identity_pkey" PRIMARY KEY ("issuer","subject")
);

CREATE TABLE "TwoStep" (
    "userId" TEXT NOT NULL,
    "secret" TEXT NOT NULL,
    "lastPeriod" INTEGER NOT NULL DEFAULT 0,
    "recoveryHashes" TEXT[],

    CONSTRAINT "TwoStep_pkey" PRIMARY KEY ("userId")
);

CREATE TABLE "Counter" (
    "name" TEXT NOT NULL,
    "label" TEXT NOT NULL,
    "value" BIGINT NOT NULL,

    CONSTRAINT "Counter_pkey" PRIMARY KEY ("name","label")
);

CREATE TABLE "Heartbeat" (
    "id" INTEGER NOT NULL DEFAULT 1,
    "at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Heartbeat_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Checkup" (
    "id" INTEGER NOT NULL DEFAULT 1,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "findings" JSONB NOT NULL,

    CONSTRAINT "Checkup_pkey" PRIMARY KEY ("id")
);

CREATE INDEX "Identity_userId_idx" ON "Identity"("userId");

ALTER TABLE "Logo" ADD CONSTRAINT "Logo_siteId_fkey" FOREIGN KEY ("siteId") REFERENCES "Site"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "LegalPage" ADD CONSTRAINT "LegalPage_siteId_fkey" FOREIGN KEY ("siteId") REFERENCES "Site"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "Identity" ADD CONSTRAINT "Identity_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "TwoStep" ADD CONSTRAINT "TwoStep_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

