import { currentActor } from "@/lib/accounts/auth";
import { serveMedia } from "@/lib/media/serve-media";
import { respond } from "../../respond";
import { bearerActor } from "../../v1/read-request";

export const GET = respond(async (request, { params }: { params: Promise<{ id: string }> }) =>
  serveMedia((await bearerActor(request)) ?? (await currentActor()), (await params).id, request),
);
