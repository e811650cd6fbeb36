/** A filter for text that holds `typed`, in any case. Prisma passes % and _ on to LIKE as wildcards. */
export function containing(typed: string): { contains: string; mode: "insensitive" } {
  return { contains: typed.replace(/\p{Cc}|\p{Cs}/gu, " ").replace(/[\\%_]/g, "\\$&"), mode: "insensitive" };
}
