import type { ReactNode } from "react";
import { ActionButton } from "@/components/form/action-button";
import type { Media } from "@/lib/db/generated/client";
import { languageName } from "@/lib/media/caption-languages";
import { formatSize, mediaPath } from "@/lib/media/kinds";
import { removeMediaAction } from "./actions";

export function MediaList({ media }: { media: Media[] }): ReactNode {
  return (
    <ul className="grid grid-cols-1 gap-1 empty:hidden">
      {media.map(({ id, name, size, language }) => (
        <li key={id} className="flex flex-wrap items-center gap-x-3 rounded-lg bg-wash pl-3 text-sm">
          <p className="min-w-0 flex-1 py-2">
            <a href={mediaPath(id)} target="_blank" className="link mr-2">
              {name}
            </a>{" "}
            <span className="whitespace-nowrap text-muted">
              {language && `${languageName(language)} · `}
              {formatSize(size)}
            </span>
          </p>
          <ActionButton action={removeMediaAction} hidden={{ mediaId: id }} kind="quiet">
            Remove<span className="sr-only"> {name}</span>
          </ActionButton>
        </li>
      ))}
    </ul>
  );
}
