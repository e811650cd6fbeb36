import { currentActor } from "@/lib/accounts/auth";
import { uploadList } from "@/lib/import/members/upload-list";
import { respond } from "../respond";

// As with media, the body is the file, and no other site can make a browser send a PUT.
export const PUT = respond(async ({ url, headers, body }) => {
  const { id } = await uploadList(
    await currentActor(),
    Object.fromEntries(new URL(url).searchParams),
    (body ?? new Blob().stream()).values({ preventCancel: true }),
    Number(headers.get("content-length")),
  );
  return { id };
}, 201);
