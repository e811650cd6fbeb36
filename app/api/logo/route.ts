import { currentActor } from "@/lib/accounts/auth";
import { readBody } from "@/lib/limits/read-body";
import { saveLogo } from "@/lib/site/logo";
import { respond } from "../respond";

export const PUT = respond(async (request) => {
  await saveLogo(await currentActor(), () => readBody(request));
  return {};
});
