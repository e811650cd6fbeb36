import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { Prose } from "@/components/prose";
import type { LessonOutline } from "@/lib/courses/catalogue";
import type { LessonContent as Content } from "@/lib/courses/read-lesson";
import { languageName } from "@/lib/media/caption-languages";
import { formatSize, mediaPath } from "@/lib/media/kinds";
import { NoteVisit } from "./note-visit";
import { VideoPlayer } from "./video-player";

export function LessonContent({
  lesson,
  content,
  signedIn,
}: {
  lesson: LessonOutline;
  content: Content;
  signedIn: boolean;
}): ReactNode {
  const { html, video, videoLink, captions, downloads } = content;
  const tracks = captions.map(({ id, language }) => ({
    src: mediaPath(id),
    srcLang: language ?? "",
    label: languageName(language ?? "und"),
  }));
  return (
    <div className="grid grid-cols-1 gap-8">
      {signedIn && <NoteVisit lessonId={lesson.id} />}
      {video && (
        <VideoPlayer
          key={video.id}
          src={mediaPath(video.id)}
          title={lesson.title}
          tracks={tracks}
          progress={signedIn ? { lessonId: lesson.id, seconds: lesson.progress?.seconds ?? 0 } : null}
        />
      )}
      {videoLink && (
        <iframe
          src={videoLink.embedUrl}
          title={`${lesson.title}, on ${videoLink.host}`}
          allow="fullscreen; picture-in-picture; encrypted-media"
          // Both players refuse a page that does not say which site it is.
          referrerPolicy="strict-origin"
          className="aspect-video w-full rounded-xl bg-black"
        />
      )}
      {html && <Prose html={html} />}
      {downloads.length > 0 && (
        <section aria-labelledby="downloads">
          <h2 id="downloads" className="mb-3 text-xl">
            Downloads
          </h2>
          <ul className="grid gap-2">
            {downloads.map(({ id, name, size }) => (
              <li key={id} className="flex items-center gap-2">
                <Download aria-hidden className="size-4 shrink-0 text-muted" />
                <a href={mediaPath(id)} download className="link py-1">
                  {name}
                </a>
                <span className="text-sm whitespace-nowrap text-muted">{formatSize(size)}</span>
              </li>
            ))}
          </ul>
        </section>
      )}
    </div>
  );
}
