import { currentActor } from "@/lib/accounts/auth";
import { withBody } from "@/lib/limits/read-body";
import { tryUpload, uploadMedia } from "@/lib/media/upload-media";
import { respond } from "../respond";

// The body is the file itself. A browser sends no PUT to another site without asking, so the cookie is safe to go by.
export const PUT = respond(async (request) => {
  const [actor, input] = [await currentActor(), Object.fromEntries(new URL(request.url).searchParams)];
  return withBody(request, async (body) => {
    if (input.trial) return tryUpload(actor, input, body).then(() => ({}));
    return { id: (await uploadMedia(actor, input, body, Number(request.headers.get("content-length")))).id };
  });
}, 201);
