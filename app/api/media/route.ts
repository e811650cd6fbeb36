import { currentActor } from "@/lib/accounts/auth";
import { uploadMedia } from "@/lib/media/upload-media";
import { respond } from "../respond";

// The body is the file itself. A browser sends no PUT to another site without asking, so the cookie is safe to go by.
export const PUT = respond(async (request) => {
  const input = Object.fromEntries(new URL(request.url).searchParams);
  const body = (request.body ?? new Blob().stream()).values({ preventCancel: true });
  const { id } = await uploadMedia(await currentActor(), input, body, Number(request.headers.get("content-length")));
  return { id };
}, 201);
