import { Hono } from "hono";
import { html } from "hono/html";
import type { Sandbox } from "../sandbox";
import { disputeActions, disputesPanel } from "./disputes-panel";
import { formatsFor } from "./formats";
import { inboxPanel, mailPages } from "./inbox";
import { page, type Markup } from "./layout";
import { clockPanel, deliveryPanel, eventsPanel, panelActions } from "./stripe-panels";

export function controlPage({ account, appUrl, stripe, mail }: Sandbox): Hono {
  const routes = new Hono();
  if (stripe)
    routes.route("/controls", panelActions(account, stripe)).route("/controls", disputeActions(account, stripe));
  if (mail) routes.route("/inbox", mailPages(account));

  return routes.get("/", (c) => {
    const formats = formatsFor(c);
    return page(
      c,
      "Controls",
      html`<div class="spread">
          <h1>Sandbox controls</h1>
          <a href="${appUrl}">Back to the site</a>
        </div>
        ${stripe ? html`<div class="columns">${clockPanel(account, formats)} ${deliveryPanel(account)}</div>` : switchedOff("Stripe", "Payments do not go through this sandbox.")}
        ${mail ? inboxPanel(account, mail.smtpUrl, formats, c.req.query("before")) : switchedOff("Mail", "The site's mail does not arrive here.")}
        ${stripe && disputesPanel(account, formats)} ${stripe && eventsPanel(account, formats)}`,
    );
  });
}

function switchedOff(service: string, consequence: string): Markup {
  return html`<section class="card">
    <h2>${service} is off</h2>
    <p>${consequence}</p>
  </section>`;
}
