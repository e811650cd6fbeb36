import { expect, test } from "vitest";
import { startBench } from "../../testing/bench";

async function disputedBy(token) {
  const bench = await startBench();
  const { id: payment_intent } = await bench.shop.pay(token);
  const [dispute] = (await bench.v1.disputes.list({ payment_intent })).data;
  async function answer(uncategorized_text, submit) {
    await bench.v1.disputes.update(dispute.id, { evidence: { uncategorized_text }, submit });
    return bench.v1.disputes.retrieve(dispute.id);
  }
  return { ...bench, dispute, answer, refund: () => bench.v1.refunds.create({ payment_intent }) };
}

test("winning a dispute brings the money back and allows a refund", async () => {
  const { answer, refund, heard } = await disputedBy("pm_card_createDispute");
  expect(await answer("winning_evidence", false)).toMatchObject({ status: "needs_response" });
  expect(await answer("winning_evidence")).toMatchObject({
    status: "won",
    balance_transactions: [{ amount: -2000 }, { amount: 2000 }],
  });
  expect((await heard()).filter((type) => type.includes("dispute"))).toEqual(
    ["created", "funds_withdrawn", "updated", "updated", "funds_reinstated", "closed"].map(
      (end) => `charge.dispute.${end}`,
    ),
  );
  expect(await refund()).toMatchObject({ status: "succeeded" });
});

test("a lost dispute takes no more evidence and allows no refund", async () => {
  const { answer, refund } = await disputedBy("pm_card_createDisputeProductNotReceived");
  expect(await answer("losing_evidence")).toMatchObject({ status: "lost", reason: "product_not_received" });
  await expect(answer("winning_evidence")).rejects.toThrow("already closed");
  await expect(refund()).rejects.toMatchObject({ code: "charge_disputed" });
});

test("a dispute is lost when its deadline passes, unless it was answered", async () => {
  const { v1, shop, dispute, answer, moveTo } = await disputedBy("pm_card_createDispute");
  await answer("They watched every lesson.");
  await shop.subscribe("pm_card_createDispute");
  await moveTo(dispute.evidence_details.due_by + 2);
  expect((await v1.disputes.list()).data).toMatchObject([
    { status: "lost", evidence_details: { past_due: true } },
    { status: "under_review" },
  ]);
});

test("an inquiry takes no money until it is escalated", async () => {
  const { dispute, answer } = await disputedBy("pm_card_createDisputeInquiry");
  expect(dispute).toMatchObject({ status: "warning_needs_response", balance_transactions: [] });
  expect(await answer("escalate_inquiry_evidence")).toMatchObject({
    status: "needs_response",
    is_charge_refundable: false,
    balance_transactions: [{ amount: -2000 }],
  });
});

test("a full refund closes an inquiry", async () => {
  const { v1, dispute, refund } = await disputedBy("pm_card_createDisputeInquiry");
  await refund();
  expect(await v1.disputes.retrieve(dispute.id)).toMatchObject({ status: "warning_closed" });
});

test("the control disputes a payment once, for no more than it was", async () => {
  const { v1, shop, control } = await startBench();
  const { id: paymentIntent, latest_charge } = await shop.pay();
  expect((await control("/disputes", { paymentIntent, amount: 2001 })).status).toBe(400);
  expect((await control("/disputes", { paymentIntent, amount: 500 })).body).toMatchObject({ amount: 500 });
  expect((await control("/disputes", { paymentIntent })).status).toBe(400);
  expect(await v1.charges.retrieve(latest_charge)).toMatchObject({ disputed: true });
});
