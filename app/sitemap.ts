import type { MetadataRoute } from "next";
import { siteUrl } from "@/lib/config/settings";
import { listPublicPaths } from "@/lib/site/public-paths";

export const dynamic = "force-dynamic";

export default async function sitemap(): Promise<MetadataRoute.Sitemap> {
  return (await listPublicPaths()).map((path) => ({ url: siteUrl(path) }));
}
