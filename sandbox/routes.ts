import { Hono, type Context, type Next } from "hono";
import { apiRoutes, asApiError } from "./api/routes";
import { ApiError } from "./billing/errors";
import { mailControls } from "./control/mail-controls";
import { stripeControls } from "./control/stripe-controls";
import { CONFIRM_PATH, elementsRoutes } from "./elements/routes";
import { isLoopback, isSiteOrigin } from "./loopback";
import { authenticationPages } from "./pages/authenticate";
import { checkoutPages } from "./pages/checkout";
import { controlPage } from "./pages/control";
import { invoicePages } from "./pages/invoice";
import { notice } from "./pages/layout";
import { portalPages } from "./pages/portal";
import { receiptPages } from "./pages/receipt";
import type { Sandbox } from "./sandbox";

export function sandboxRoutes(sandbox: Sandbox): Hono {
  const { appUrl, account, stripe, mail, closing } = sandbox;
  const routes = new Hono().use((c, next) => refuseOutsiders(c, next, appUrl));

  if (stripe) {
    routes.route("/", apiRoutes(account, stripe.timekeeper, stripe.traffic, closing));
    routes.route("/_sandbox", stripeControls(account, stripe));
    routes.use(async (_c, next) => {
      stripe.timekeeper.catchUp();
      await next();
    });
    routes.route("/authenticate", authenticationPages(account));
    routes.route("/checkout", checkoutPages(account));
    routes.route("/invoices", invoicePages(account));
    routes.route("/portal", portalPages(account));
    routes.route("/", elementsRoutes(account, appUrl));
    routes.route("/receipts", receiptPages(account));
  }
  if (mail) routes.route("/_sandbox", mailControls(account));
  routes.get("/_sandbox/services", (c) => c.json({ stripe: Boolean(stripe), smtpUrl: mail?.smtpUrl ?? null }));
  routes.route("/", controlPage(sandbox));

  routes.onError((error, c) => answerFailure(c, asApiError(error)));
  return routes.notFound((c) => {
    const off = [!stripe && " The Stripe service is off.", !mail && " The mail service is off."]
      .filter(Boolean)
      .join("");
    const message = `The sandbox has nothing at ${c.req.method} ${c.req.path}.${off}`;
    return answerFailure(c, new ApiError(404, { type: "invalid_request_error", message }));
  });
}

/** The control routes have no key, so a web page from elsewhere must not reach them: by a form, or by a name that resolves here. */
async function refuseOutsiders(c: Context, next: Next, appUrl: string): Promise<void> {
  const forbidden = (message: string): ApiError => new ApiError(403, { type: "invalid_request_error", message });
  const origin = `http://${c.req.header("Host")}`;
  if (!isLoopback(origin)) throw forbidden("The sandbox answers only to a loopback host name.");

  const site = c.req.header("Sec-Fetch-Site") ?? "same-origin";
  const foreign = (c.req.header("Origin") ?? origin) !== origin || !["same-origin", "none"].includes(site);
  const fromStripeJs = c.req.path === CONFIRM_PATH && isSiteOrigin(c.req.header("Origin") ?? "", appUrl);
  if (foreign && !fromStripeJs && !["GET", "HEAD"].includes(c.req.method) && !c.req.path.startsWith("/v1/")) {
    throw forbidden("The sandbox refuses requests that a page of another site sends.");
  }
  await next();
}

function answerFailure(c: Context, error: ApiError): Response | Promise<Response> {
  if (/^\/(v1|_sandbox|elements)(\/|$)/.test(c.req.path)) return c.json({ error: error.details }, error.status);
  c.status(error.status);
  return notice(c, error.status === 404 ? "Not found" : "That did not work", error.message, {
    href: "/",
    label: "Open the control page",
  });
}
