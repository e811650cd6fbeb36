import type { MetadataRoute } from "next";
import { PRIVATE_AREAS } from "@/lib/accounts/private-areas";
import { siteUrl } from "@/lib/config/settings";

export const dynamic = "force-dynamic";

export default function robots(): MetadataRoute.Robots {
  return {
    // A course's preview is its cover, which is among the media.
    rules: { userAgent: "*", allow: ["/", "/api/media/"], disallow: [...PRIVATE_AREAS, "/api/"] },
    sitemap: siteUrl("/sitemap.xml"),
  };
}
