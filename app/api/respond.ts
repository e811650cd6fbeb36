import { problemOf } from "@/lib/problem-details";

/** Makes a route of a function that throws, or returns a response or the answer's JSON. */
export function respond<Context extends unknown[]>(
  work: (request: Request, ...context: Context) => Promise<object>,
  status = 200,
): (request: Request, ...context: Context) => Promise<Response> {
  return async (request, ...context) => {
    try {
      const answer = await work(request, ...context);
      return answer instanceof Response
        ? answer
        : Response.json(answer, { status, headers: { "Cache-Control": "no-store" } });
    } catch (error) {
      return problemOf(error, request);
    }
  };
}

export function csvDownload(name: string, csv: ReadableStream): Response {
  return new Response(csv, {
    headers: {
      "Content-Type": "text/csv; charset=utf-8",
      "Content-Disposition": `attachment; filename="${name}.csv"`,
      "Cache-Control": "no-store",
    },
  });
}

/** One of the site's own pictures. Pages put its version into the address, so a change shows at once. */
export function picture(type: string, content: BodyInit): Response {
  return new Response(content, { headers: { "Content-Type": type, "Cache-Control": "public, max-age=86400" } });
}
