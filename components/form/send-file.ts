/**
 * Sends a file as a request's body, which the browser streams from disk. `fetch` cannot report an upload's progress.
 * Resolves with what went wrong, or with null.
 */
export function sendFile(
  url: string,
  file: Blob,
  onProgress: (sent: number) => void,
  signal: AbortSignal,
): Promise<string | null> {
  return new Promise((resolve) => {
    const request = new XMLHttpRequest();
    request.open("PUT", url);
    request.responseType = "json";
    request.upload.onprogress = ({ loaded }) => onProgress(loaded);
    request.onload = () =>
      resolve(request.status < 300 ? null : (request.response?.detail ?? `The server answered ${request.status}.`));
    request.onerror = () => resolve("The connection broke, and the file was not saved. Try again.");
    request.onabort = () => resolve("The upload was cancelled.");
    signal.addEventListener("abort", () => request.abort());
    request.send(file);
  });
}
