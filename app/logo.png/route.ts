import { BursarError } from "@/lib/bursar-error";
import { loadLogo } from "@/lib/site/pictures";
import { picture, respond } from "../api/respond";

export const GET = respond(async () => {
  const png = await loadLogo();
  if (!png) throw new BursarError("not_found", "This site has no logo.");
  return picture("image/png", png);
});
