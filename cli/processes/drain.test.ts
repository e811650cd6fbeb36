import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test, vi } from "vitest";
import { listen } from "@/test/listen";
import { drainable } from "./drain";

test("a server that stops takes no new request, and gives a change longer than a page", async () => {
  const server = createServer();
  const drain = drainable(server);
  const url = `http://127.0.0.1:${await listen(server)}`;
  const ask = (method) =>
    fetch(url, { method }).then(
      (answer) => answer.text(),
      () => "cut off",
    );
  const page = ask("GET");
  await once(server, "request");
  const change = ask("POST");
  const [, response] = await once(server, "request");

  const stopped = drain();
  const clock = vi.spyOn(Date, "now").mockReturnValue(Date.now() + 12_000);
  onTestFinished(() => clock.mockRestore());
  expect(await ask("GET")).toBe("cut off");
  setTimeout(() => response.end("paid"), 200);
  await stopped;
  expect([await change, await page]).toEqual(["paid", "cut off"]);
});
