import { closeDispute } from "../../billing/disputes/disputes";
import { forEachTextField } from "../../billing/disputes/evidence-fields";
import { updateDispute } from "../../billing/disputes/respond-to-dispute";
import { lookUp } from "../../billing/errors";
import { endpoint, listEndpoint, NO_PARAMS, retrieveEndpoint } from "../endpoint";
import { paging } from "../paging";
import { boolean, clearable, hash, metadata, text } from "../params";

const change = hash({ evidence: hash(forEachTextField(clearable(text(20_000)))), metadata, submit: boolean });

export const disputeEndpoints = [
  retrieveEndpoint("/v1/disputes", "dispute"),
  listEndpoint("/v1/disputes", "dispute", hash({ ...paging, charge: text(), payment_intent: text() })),

  endpoint("POST /v1/disputes/:id", "dispute", change, (account, params, id) => {
    const dispute = lookUp(account, "dispute", id);
    updateDispute(account, dispute, params);
    return dispute;
  }),

  endpoint("POST /v1/disputes/:id/close", "dispute", NO_PARAMS, (account, _params, id) => {
    const dispute = lookUp(account, "dispute", id);
    closeDispute(account, dispute, "lost");
    return dispute;
  }),
];
