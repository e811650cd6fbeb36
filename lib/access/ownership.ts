import { db, type Tx } from "../db/client";
import type { Prisma } from "../db/generated/client";

/** An enrolment follows its order at the moment of asking, so a refund also closes a gift that is being redeemed. */
export const IN_FORCE = {
  OR: [{ order: { status: "paid" } }, { orderId: null, covered: true }],
} satisfies Prisma.EnrolmentWhereInput;

export async function ownsCourse(actor: { id: string }, courseId: string, client: Tx = db()): Promise<boolean> {
  return (await client.enrolment.count({ where: { userId: actor.id, courseId, ...IN_FORCE } })) > 0;
}

export function listOwnedCourses({ id: userId }: { id: string }): Promise<{ title: string }[]> {
  return db().course.findMany({
    where: { enrolments: { some: { userId, ...IN_FORCE } } },
    select: { title: true },
    orderBy: { title: "asc" },
  });
}
