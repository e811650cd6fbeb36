"use client";

import { useEffect, useRef, useState, type ReactNode } from "react";
import { Notice } from "@/components/notice";
import { noteProgressAction } from "../../actions";

type Props = {
  src: string;
  title: string;
  tracks: { src: string; srcLang: string; label: string }[];
  /** Null for a visitor, who has no progress. */
  progress: { lessonId: string; seconds: number } | null;
};

const NOTE_EVERY_SECONDS = 10;
const RECOVER_EVERY_MS = 60_000;

/** Starts where it was left, and completes the lesson when it ends. */
export function VideoPlayer({ src, title, tracks, progress }: Props): ReactNode {
  // Fixed at the first render: a new address would restart the video.
  const [start] = useState(progress?.seconds ?? 0);
  const [broken, setBroken] = useState(false);
  const video = useRef<HTMLVideoElement>(null);
  const recoveredAt = useRef(0);
  const lessonId = progress?.lessonId;

  useEffect(() => {
    const player = video.current;
    if (!player || !lessonId) return;
    let noted = start;
    function note(): void {
      const seconds = player?.ended ? 0 : Math.floor(player?.currentTime ?? 0);
      if (!lessonId || (seconds === noted && !player?.ended)) return;
      noted = seconds;
      noteProgressAction(lessonId, { seconds, ...(player?.ended && { completed: true }) }).catch(() => undefined);
    }
    const listening = new AbortController();
    const options = { signal: listening.signal };
    player.addEventListener("pause", note, options);
    player.addEventListener(
      "timeupdate",
      () => !player.ended && Math.abs(player.currentTime - noted) >= NOTE_EVERY_SECONDS && note(),
      options,
    );
    return () => listening.abort();
  }, [lessonId, start]);

  /** A bucket's link expires during a long video. Loading the video again gets a new one. */
  function recover(player: HTMLVideoElement): void {
    if (Date.now() - recoveredAt.current < RECOVER_EVERY_MS) return setBroken(true);
    recoveredAt.current = Date.now();
    const { currentTime, paused, playbackRate } = player;
    player.src = `${src}?again=${recoveredAt.current}#t=${currentTime || start}`;
    player.playbackRate = playbackRate;
    if (!paused) player.play().catch(() => undefined);
  }

  return (
    <>
      {" "}
      <video
        ref={video}
        src={start ? `${src}#t=${start}` : src}
        aria-label={title}
        controls
        playsInline
        preload="metadata"
        onError={({ currentTarget }) => recover(currentTarget)}
        className="aspect-video w-full rounded-xl bg-black"
      >
        {tracks.map((track) => (
          <track key={track.src} kind="captions" {...track} />
        ))}
      </video>
      {broken && <Notice tone="bad">The video could not be played. Reload the page, or try another browser.</Notice>}
    </>
  );
}
