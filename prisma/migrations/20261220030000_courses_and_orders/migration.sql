CREATE TYPE "Needs" AS ENUM ('nothing', 'plan', 'purchase');

CREATE TYPE "MediaKind" AS ENUM ('cover', 'video', 'captions', 'download');

CREATE TYPE "ProductKind" AS ENUM ('course', 'credits');

CREATE TYPE "OrderStatus" AS ENUM ('pending', 'paid', 'failed', 'refunded', 'disputed');

CREATE TYPE "CreditReason" AS ENUM ('purchase', 'unlock', 'refund', 'dispute', 'restored');

ALTER TABLE "Site" ADD COLUMN     "allowBankDebits" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "allowCrypto" BOOLEAN NOT NULL DEFAULT false;

ALTER TABLE "ApiToken" ADD COLUMN     "name" TEXT NOT NULL DEFAULT '',
ADD COLUMN     "usedAt" TIMESTAMPTZ(3);

ALTER TABLE "Subscription" ADD COLUMN     "disputeOpen" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "stoppedByDispute" TEXT,
ADD COLUMN     "suspendedUntil" TIMESTAMPTZ(3);

ALTER TABLE "Transaction" RENAME COLUMN "cardBrand" TO "brand";
ALTER TABLE "Transaction" RENAME COLUMN "cardLast4" TO "last4";
ALTER TABLE "Transaction" ADD COLUMN "method" TEXT, ADD COLUMN "orderId" TEXT;
UPDATE "Transaction" SET "method" = 'card' WHERE "brand" IS NOT NULL;

ALTER TABLE "Course" ADD COLUMN     "authorId" TEXT,
ADD COLUMN     "creditPrice" INTEGER,
ADD COLUMN     "published" BOOLEAN NOT NULL DEFAULT false;

ALTER TABLE "Lesson" ADD COLUMN     "needs" "Needs",
ADD COLUMN     "published" BOOLEAN NOT NULL DEFAULT true,
ADD COLUMN     "revision" INTEGER NOT NULL DEFAULT 1,
ADD COLUMN     "sectionId" TEXT,
ADD COLUMN     "videoUrl" TEXT;

CREATE TABLE "ApiRequest" (
    "userId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "fingerprint" TEXT NOT NULL,
    "busyUntil" TIMESTAMPTZ(3) NOT NULL,
    "status" INTEGER,
    "body" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "ApiRequest_pkey" PRIMARY KEY ("userId","key")
);

CREATE TABLE "Dispute" (
    "stripeId" TEXT NOT NULL,
    "stripePaymentId" TEXT NOT NULL,
    "status" TEXT NOT NULL,
    "reason" TEXT NOT NULL,
    "amount" INTEGER NOT NULL,
    "currency" TEXT NOT NULL,
    "dueAt" TIMESTAMPTZ(3),

    CONSTRAINT "Dispute_pkey" PRIMARY KEY ("stripeId")
);

CREATE TABLE "Section" (
    "id" TEXT NOT NULL,
    "courseId" TEXT NOT NULL,
    "title" TEXT NOT NULL,
    "position" INTEGER NOT NULL,

    CONSTRAINT "Section_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Media" (
    "id" TEXT NOT NULL,
    "courseId" TEXT NOT NULL,
    "lessonId" TEXT,
    "kind" "MediaKind" NOT NULL,
    "name" TEXT NOT NULL,
    "contentType" TEXT NOT NULL,
    "size" BIGINT NOT NULL,
    "language" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Media_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Progress" (
    "userId" TEXT NOT NULL,
    "lessonId" TEXT NOT NULL,
    "completed" BOOLEAN NOT NULL DEFAULT false,
    "seconds" INTEGER NOT NULL DEFAULT 0,
    "seenAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Progress_pkey" PRIMARY KEY ("userId","lessonId")
);

CREATE TABLE "Product" (
    "id" TEXT NOT NULL,
    "sellerId" TEXT NOT NULL,
    "kind" "ProductKind" NOT NULL,
    "name" TEXT NOT NULL,
    "amount" INTEGER NOT NULL,
    "currency" TEXT NOT NULL,
    "courseId" TEXT,
    "credits" INTEGER,
    "archived" BOOLEAN NOT NULL DEFAULT false,
    "revision" INTEGER NOT NULL DEFAULT 1,

    CONSTRAINT "Product_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Order" (
    "id" TEXT NOT NULL,
    "stripePaymentId" TEXT NOT NULL,
    "stripeCustomerId" TEXT NOT NULL,
    "buyerId" TEXT NOT NULL,
    "productId" TEXT NOT NULL,
    "status" "OrderStatus" NOT NULL,
    "name" TEXT NOT NULL,
    "unitAmount" INTEGER NOT NULL,
    "currency" TEXT NOT NULL,
    "unitCredits" INTEGER,
    "quantity" INTEGER NOT NULL,
    "gift" BOOLEAN NOT NULL,
    "tax" INTEGER NOT NULL,
    "total" INTEGER NOT NULL,
    "refunded" INTEGER NOT NULL,
    "needsConfirmation" BOOLEAN NOT NULL,
    "failureReason" TEXT,
    "requestKey" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "paidAt" TIMESTAMPTZ(3),

    CONSTRAINT "Order_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "GiftCode" (
    "code" TEXT NOT NULL,
    "orderId" TEXT NOT NULL,
    "redeemedAt" TIMESTAMPTZ(3),

    CONSTRAINT "GiftCode_pkey" PRIMARY KEY ("code")
);

CREATE TABLE "Enrolment" (
    "id" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "courseId" TEXT NOT NULL,
    "orderId" TEXT,
    "credits" INTEGER,
    "covered" BOOLEAN NOT NULL DEFAULT true,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Enrolment_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "CreditEntry" (
    "id" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "credits" INTEGER NOT NULL,
    "reason" "CreditReason" NOT NULL,
    "description" TEXT NOT NULL,
    "orderId" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "CreditEntry_pkey" PRIMARY KEY ("id")
);

CREATE INDEX "ApiRequest_createdAt_idx" ON "ApiRequest"("createdAt");

CREATE INDEX "Dispute_stripePaymentId_idx" ON "Dispute"("stripePaymentId");

CREATE INDEX "Dispute_status_idx" ON "Dispute"("status");

CREATE INDEX "Section_courseId_idx" ON "Section"("courseId");

CREATE INDEX "Media_courseId_idx" ON "Media"("courseId");

CREATE INDEX "Media_lessonId_idx" ON "Media"("lessonId");

CREATE INDEX "Progress_lessonId_idx" ON "Progress"("lessonId");

CREATE UNIQUE INDEX "Product_courseId_key" ON "Product"("courseId");

CREATE INDEX "Product_sellerId_idx" ON "Product"("sellerId");

CREATE UNIQUE INDEX "Order_stripePaymentId_key" ON "Order"("stripePaymentId");

CREATE INDEX "Order_buyerId_createdAt_idx" ON "Order"("buyerId", "createdAt");

CREATE INDEX "Order_productId_createdAt_idx" ON "Order"("productId", "createdAt");

CREATE INDEX "Order_status_createdAt_idx" ON "Order"("status", "createdAt");

CREATE INDEX "GiftCode_orderId_idx" ON "GiftCode"("orderId");

CREATE INDEX "Enrolment_userId_courseId_idx" ON "Enrolment"("userId", "courseId");

CREATE INDEX "Enrolment_courseId_idx" ON "Enrolment"("courseId");

CREATE UNIQUE INDEX "Enrolment_orderId_userId_key" ON "Enrolment"("orderId", "userId");

CREATE INDEX "CreditEntry_userId_idx" ON "CreditEntry"("userId");

CREATE INDEX "CreditEntry_orderId_idx" ON "CreditEntry"("orderId");

CREATE INDEX "Transaction_occurredAt_idx" ON "Transaction"("occurredAt");

CREATE INDEX "Transaction_orderId_idx" ON "Transaction"("orderId");

CREATE INDEX "Transaction_stripePaymentId_idx" ON "Transaction"("stripePaymentId");

CREATE INDEX "Course_authorId_idx" ON "Course"("authorId");

CREATE INDEX "Lesson_sectionId_idx" ON "Lesson"("sectionId");

ALTER TABLE "ApiRequest" ADD CONSTRAINT "ApiRequest_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Transaction" ADD CONSTRAINT "Transaction_orderId_fkey" FOREIGN KEY ("orderId") REFERENCES "Order"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "Dispute" ADD CONSTRAINT "Dispute_stripePaymentId_fkey" FOREIGN KEY ("stripePaymentId") REFERENCES "Transaction"("stripeId") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "Course" ADD CONSTRAINT "Course_authorId_fkey" FOREIGN KEY ("authorId") REFERENCES "User"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "Section" ADD CONSTRAINT "Section_courseId_fkey" FOREIGN KEY ("courseId") REFERENCES "Course"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Lesson" ADD CONSTRAINT "Lesson_sectionId_fkey" FOREIGN KEY ("sectionId") REFERENCES "Section"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Media" ADD CONSTRAINT "Media_courseId_fkey" FOREIGN KEY ("courseId") REFERENCES "Course"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Media" ADD CONSTRAINT "Media_lessonId_fkey" FOREIGN KEY ("lessonId") REFERENCES "Lesson"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Progress" ADD CONSTRAINT "Progress_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Progress" ADD CONSTRAINT "Progress_lessonId_fkey" FOREIGN KEY ("lessonId") REFERENCES "Lesson"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Product" ADD CONSTRAINT "Product_sellerId_fkey" FOREIGN KEY ("sellerId") REFERENCES "User"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "Product" ADD CONSTRAINT "Product_courseId_fkey" FOREIGN KEY ("courseId") REFERENCES "Course"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "Order" ADD CONSTRAINT "Order_buyerId_fkey" FOREIGN KEY ("buyerId") REFERENCES "User"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "Order" ADD CONSTRAINT "Order_productId_fkey" FOREIGN KEY ("productId") REFERENCES "Product"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "GiftCode" ADD CONSTRAINT "GiftCode_orderId_fkey" FOREIGN KEY ("orderId") REFERENCES "Order"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "Enrolment" ADD CONSTRAINT "Enrolment_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "Enrolment" ADD CONSTRAINT "Enrolment_courseId_fkey" FOREIGN KEY ("courseId") REFERENCES "Course"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "Enrolment" ADD CONSTRAINT "Enrolment_orderId_fkey" FOREIGN KEY ("orderId") REFERENCES "Order"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "CreditEntry" ADD CONSTRAINT "CreditEntry_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "CreditEntry" ADD CONSTRAINT "CreditEntry_orderId_fkey" FOREIGN KEY ("orderId") REFERENCES "Order"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- A course that exists stays published, goes to the first instructor or admin, and gets one section.

UPDATE "Course" SET "published" = true, "authorId" =
    (SELECT "id" FROM "User" ORDER BY "role" = 'instructor' DESC, "role" = 'admin' DESC, "id" LIMIT 1);
ALTER TABLE "Course" ALTER COLUMN "authorId" SET NOT NULL;

INSERT INTO "Section" ("id", "courseId", "title", "position") SELECT "id", "id", 'Lessons', 0 FROM "Course";
UPDATE "Lesson" SET "sectionId" = "courseId", "needs" = (CASE WHEN "premium" THEN 'plan' ELSE 'nothing' END)::"Needs";
ALTER TABLE "Lesson" ALTER COLUMN "sectionId" SET NOT NULL, ALTER COLUMN "needs" SET NOT NULL, DROP COLUMN "premium";

-- Rules that the Prisma schema cannot state.

ALTER TABLE "Enrolment" ADD CONSTRAINT "Enrolment_one_source" CHECK (("orderId" IS NULL) <> ("credits" IS NULL));

CREATE FUNCTION refuse_credit_entry_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION 'A CreditEntry is never changed or deleted';
END $$;

CREATE TRIGGER "CreditEntry_never_changed" BEFORE UPDATE OR DELETE ON "CreditEntry"
    FOR EACH ROW EXECUTE FUNCTION refuse_credit_entry_change();
