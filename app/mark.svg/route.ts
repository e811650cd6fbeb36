import { markSvg } from "@/lib/site/pictures";
import { loadSite } from "@/lib/site/site";
import { picture, respond } from "../api/respond";

// Not icon.svg, which Next would take for a fixed file and make at build time.
export const GET = respond(async () => picture("image/svg+xml", markSvg((await loadSite()).accentColour)));
