import Stripe from "stripe";
import { lookUp } from "../../billing/errors";
import { newId } from "../../billing/ids";
import { mergeMetadata } from "../../billing/metadata";
import { isTheSites } from "../../webhooks/endpoints";
import { endpoint, listEndpoint, NO_PARAMS, retrieveEndpoint } from "../endpoint";
import { cursors } from "../paging";
import { boolean, clearable, hash, list, metadata, only, text, url } from "../params";

const PATH = "/v1/webhook_endpoints";

const eventType = text().refine((type) => /^(\*|[a-z_]+(\.[a-z_]+)+)$/.test(type), {
  error: ({ input }) => `Invalid event type: ${String(input)}`,
});
const events = list(eventType, 500);
const fields = { description: clearable(text()), metadata };

export const webhookEndpointEndpoints = [
  endpoint(
    `POST ${PATH}`,
    "webhook_endpoint",
    hash({ ...fields, api_version: only(Stripe.API_VERSION) }).extend({ enabled_events: events, url }),
    (account, { api_version = null, description = null, ...params }) => {
      const made = account.store.put<Stripe.WebhookEndpoint>({
        id: newId("we"),
        object: "webhook_endpoint",
        api_version,
        application: null,
        created: account.clock.now(),
        description,
        enabled_events: params.enabled_events,
        livemode: false,
        metadata: mergeMetadata({}, params.metadata),
        status: "enabled",
        url: params.url,
      });
      // No later answer has it.
      return { ...made, secret: isTheSites(account, made.url) ? account.site?.secret : newId("whsec", 32) };
    },
  ),

  endpoint(
    `POST ${PATH}/:id`,
    "webhook_endpoint",
    hash({ ...fields, disabled: boolean, enabled_events: events, url }),
    (account, { disabled, ...params }, id) => {
      const before = lookUp(account, "webhook_endpoint", id);
      const status = disabled === undefined ? before.status : disabled ? "disabled" : "enabled";
      return account.store.put({
        ...before,
        ...params,
        status,
        metadata: mergeMetadata(before.metadata, params.metadata),
      });
    },
  ),

  endpoint(`DELETE ${PATH}/:id`, "webhook_endpoint", NO_PARAMS, (account, _params, id) => {
    account.store.remove(lookUp(account, "webhook_endpoint", id));
    return { id, object: "webhook_endpoint", deleted: true } as const;
  }),

  retrieveEndpoint(PATH, "webhook_endpoint"),
  listEndpoint(PATH, "webhook_endpoint", hash(cursors)),
];
