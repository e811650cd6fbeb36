import { currentActor } from "@/lib/accounts/auth";
import { uploadList } from "@/lib/import/members/upload-list";
import { withBody } from "@/lib/limits/read-body";
import { respond } from "../respond";

// As with media, the body is the file, and no other site can make a browser send a PUT.
export const PUT = respond(async (request) => {
  const [actor, input] = [await currentActor(), Object.fromEntries(new URL(request.url).searchParams)];
  const { id } = await withBody(request, (body) =>
    uploadList(actor, input, body, Number(request.headers.get("content-length"))),
  );
  return { id };
}, 201);
