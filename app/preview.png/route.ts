import { previewPng } from "@/lib/site/pictures";
import { loadSiteLook } from "@/lib/site/site";
import { picture, respond } from "../api/respond";

export const GET = respond(async () => picture("image/png", await previewPng(await loadSiteLook())));
