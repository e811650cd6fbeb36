import { markSvg } from "@/lib/site/pictures";
import { loadSite } from "@/lib/site/site";
import { picture, respond } from "../api/respond";

export const GET = respond(async () => picture("image/svg+xml", markSvg((await loadSite()).accentColour)));
