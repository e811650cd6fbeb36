import { createServer } from "node:http";
import { expect, onTestFinished, test, vi } from "vitest";
import { sessionCookieName } from "@/lib/accounts/session-cookie";
import { settings } from "@/lib/config/settings";
import { listen } from "@/test/listen";
import { freshSite } from "@/test/site";
import { pageSharing } from "./share-page";

freshSite({ withWorker: false });

test("visitors share a rendering for a second; a member, a code, another locale and a change do not", async () => {
  const [share, clock] = [pageSharing(), vi.spyOn(Date, "now").mockReturnValue(Date.now())];
  let renderings = 0;
  const server = createServer((request, response) => share(request, response) || response.end(`${++renderings}`));
  await listen(server);
  onTestFinished(() => server.close().closeAllConnections());
  const get = async (path, headers = {}, method = "GET") =>
    Number(await (await fetch(`http://127.0.0.1:${server.address().port}${path}`, { headers, method })).text());

  expect([await get("/pricing"), await get("/pricing")]).toEqual([1, 1]);
  expect([
    await get("/pricing", { cookie: `${sessionCookieName(settings().appUrl)}=x` }),
    await get("/pricing?code=SPRING"),
    await get("/pricing", { "accept-language": "de-DE" }),
    await get("/account"),
    await get("/account"),
    await get("/pricing"),
  ]).toEqual([2, 3, 4, 5, 6, 1]);
  clock.mockReturnValue(Date.now() + 1001);
  expect([await get("/pricing"), await get("/pricing")]).toEqual([7, 7]);
  await get("/admin/plans", { "next-action": "save" }, "POST");
  expect(await get("/pricing")).toBe(9);
});
