/** `url` is the video's own page, and `embedUrl` its player. */
export type VideoLink = { host: "YouTube" | "Vimeo"; url: string; embedUrl: string };

/** "90", "90s" or "1m30s". */
function secondsOf(time: string | null): number {
  const [, hours, minutes, seconds] = /^(?:(\d{1,2})h)?(?:(\d{1,4})m)?(?:(\d{1,6})s?)?$/.exec(time ?? "") ?? [];
  return Number(hours ?? 0) * 3600 + Number(minutes ?? 0) * 60 + Number(seconds ?? 0);
}

function youTube({ hostname, pathname, searchParams }: URL): VideoLink | null {
  const inPath = hostname.endsWith("youtu.be") ? /^\/([^/]+)/ : /^\/(?:embed|shorts|live|v)\/([^/]+)/;
  const id = inPath.exec(pathname)?.[1] ?? searchParams.get("v");
  if (!id || !/^[\w-]{11}$/.test(id) || id === "videoseries") return null;
  const start = secondsOf(searchParams.get("t") ?? searchParams.get("start"));
  return {
    host: "YouTube",
    url: `https://www.youtube.com/watch?v=${id}${start ? `&t=${start}` : ""}`,
    embedUrl: `https://www.youtube-nocookie.com/embed/${id}?rel=0${start ? `&start=${start}` : ""}`,
  };
}

function vimeo({ pathname, searchParams }: URL): VideoLink | null {
  const path =
    /^(?:\/video|\/manage\/videos|\/channels\/[^/]+|\/(?:groups|showcase|album)\/[^/]+\/videos?)?\/(\d+)(?:\/([\da-f]+))?\/?$/;
  const [, id, inPath] = path.exec(pathname) ?? [];
  if (!id) return null;
  // An unlisted video plays only with its key.
  const key = inPath ?? /^[\da-f]+$/.exec(searchParams.get("h") ?? "")?.[0];
  return {
    host: "Vimeo",
    url: `https://vimeo.com/${id}${key ? `/${key}` : ""}`,
    embedUrl: `https://player.vimeo.com/video/${id}?dnt=1${key ? `&h=${key}` : ""}`,
  };
}

/** Reads an address or an embed code as it is copied from either site. Only the video's id is kept of it. */
export function parseVideoLink(pasted: string): VideoLink | null {
  const text = (/\bsrc="([^"]+)"/.exec(pasted)?.[1] ?? pasted.trim()).replaceAll("&amp;", "&");
  const url = URL.parse(/^https?:\/\//i.test(text) ? text : `https://${text}`);
  if (!url) return null;
  if (/^((www|m)\.)?(youtube(-nocookie)?\.com|youtu\.be)$/.test(url.hostname)) return youTube(url);
  return /^((www|player)\.)?vimeo\.com$/.test(url.hostname) ? vimeo(url) : null;
}
