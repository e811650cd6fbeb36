import { StripeSync } from "@supabase/stripe-sync-engine";
import Stripe from "stripe";

let sync;

export async function POST(request) {
  sync ??= Object.assign(
    new StripeSync({
      poolConfig: { connectionString: process.env.DATABASE_URL },
      stripeSecretKey: "sk_test_sandbox",
      stripeWebhookSecret: process.env.STRIPE_WEBHOOK_SECRET,
    }),
    // These events make it call nobody. If one did, the call would go to the sandbox.
    { stripe: new Stripe("sk_test_sandbox", { host: "127.0.0.1", port: process.env.SANDBOX_PORT, protocol: "http" }) },
  );
  await sync.processWebhook(Buffer.from(await request.arrayBuffer()), request.headers.get("stripe-signature"));
  return Response.json({ received: true });
}
