import type { ReactNode } from "react";
import type { CourseOutline } from "@/lib/courses/catalogue";
import { mediaPath } from "@/lib/media/kinds";

const GRADIENTS = ["from-emerald-700 to-teal-950", "from-orange-600 to-rose-900", "from-indigo-600 to-slate-900"];

/** A course without a picture gets its first word on a gradient. */
export function Cover({
  course: { coverId, title, position },
}: {
  course: Pick<CourseOutline, "coverId" | "title" | "position">;
}): ReactNode {
  if (coverId) {
    return <img src={mediaPath(coverId)} alt="" loading="lazy" className="aspect-video w-full bg-wash object-cover" />;
  }
  return (
    <div
      aria-hidden
      className={`flex aspect-video items-end bg-linear-to-br px-6 pb-3 ${GRADIENTS[position % GRADIENTS.length]}`}
    >
      <span className="truncate font-serif text-5xl leading-snug font-semibold text-white">{title.split(" ")[0]}</span>
    </div>
  );
}
