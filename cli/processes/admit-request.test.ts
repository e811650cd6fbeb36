import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { ADDRESS_HEADER } from "@/lib/limits/client-address";
import { listen } from "@/test/listen";
import { admitting } from "./admit-request";

const CLAIMS = {
  "x-forwarded-for": "192.0.2.1, 192.0.2.2",
  "x-forwarded-host": "other.example",
  "x-request-id": "from-the-proxy",
  [ADDRESS_HEADER]: "192.0.2.3",
};

async function ask(appUrl, trustedProxies) {
  const server = createServer(
    admitting({ appUrl, trustedProxies }, ({ headers }, response) => response.end(JSON.stringify(headers))),
  );
  onTestFinished(() => server.close().closeAllConnections());
  const answer = await fetch(`http://127.0.0.1:${await listen(server)}`, { headers: CLAIMS });
  return { seen: await answer.json(), sent: Object.fromEntries(answer.headers) };
}

test("without a trusted proxy, nothing that a client says of its address, host or id counts", async () => {
  const { seen, sent } = await ask("http://localhost", 0);
  expect([seen[ADDRESS_HEADER], seen["x-forwarded-host"], sent["strict-transport-security"]]).toEqual([
    "127.0.0.1",
    undefined,
    undefined,
  ]);
  expect(sent).toMatchObject({
    "x-request-id": expect.stringMatching(/^[\da-f-]{36}$/),
    "x-frame-options": "DENY",
    "x-content-type-options": "nosniff",
  });
});

test("behind one, what that proxy added counts", async () => {
  const { seen, sent } = await ask("https://courses.example.com", 1);
  expect(seen[ADDRESS_HEADER]).toBe("192.0.2.2");
  expect(sent).toMatchObject({ "x-request-id": "from-the-proxy", "strict-transport-security": "max-age=31536000" });
});
