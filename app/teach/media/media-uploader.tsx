import type { ComponentProps, ReactNode } from "react";
import { Uploader } from "@/components/form/uploader";
import type { MediaKind } from "@/lib/db/generated/enums";
import { MEDIA_KINDS } from "@/lib/media/kinds";

type Props = { kind: MediaKind; target: string } & Pick<
  ComponentProps<typeof Uploader>,
  "label" | "hint" | "languages"
>;

export function MediaUploader({ kind, target, ...words }: Props): ReactNode {
  return <Uploader path="/api/media" query={{ kind, target }} hasTrial {...MEDIA_KINDS[kind]} {...words} />;
}
