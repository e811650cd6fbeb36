/** What a sandbox that is running stands in for. */
export type RunningSandbox = { stripe: boolean; smtpPort?: number };

/** The sandbox that another `bursar start` on this machine runs, if there is one on that port. */
export async function findSandbox(port: number): Promise<RunningSandbox | null> {
  try {
    const response = await fetch(`http://127.0.0.1:${port}/_sandbox/services`, { signal: AbortSignal.timeout(5000) });
    const { stripe, smtpUrl } = (await response.json()) as { stripe: unknown; smtpUrl: string | null };
    return typeof stripe === "boolean"
      ? { stripe, smtpPort: smtpUrl ? Number(new URL(smtpUrl).port) : undefined }
      : null;
  } catch {
    return null;
  }
}
