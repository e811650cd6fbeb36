import type { Metadata } from "next";
import { mediaPath } from "@/lib/media/kinds";
import { currentSite } from "./request";

type Page = { path: string; title?: string; description?: string; coverId?: string | null };

/** A public page's title, its one address, and its preview in a chat or a feed. */
export async function publicMetadata({ path, title, description, coverId }: Page): Promise<Metadata> {
  const { name, homeText } = await currentSite();
  const words = { title: { absolute: title ?? name }, description: description || homeText };
  return {
    ...(title && { title }),
    description: words.description,
    alternates: { canonical: path },
    openGraph: {
      ...words,
      type: "website",
      siteName: name,
      url: path,
      images: coverId ? mediaPath(coverId) : "/preview.png",
    },
    twitter: { card: "summary_large_image" },
  };
}
