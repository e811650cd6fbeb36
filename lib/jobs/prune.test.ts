import { expect, test } from "vitest";
import { DAY } from "@/test/builders";
import { freshSite } from "@/test/site";
import { db } from "../db/client";
import { prune } from "./prune";

freshSite({ withWorker: false });

test("events go after 90 days, unless they still wait for the worker or an admin", async () => {
  const data = ["handled", "ignored", "pending", "failed"].flatMap((status) =>
    [89, 91].map((days) => ({
      id: `${status} ${days}`,
      type: "",
      payload: {},
      status,
      receivedAt: new Date(Date.now() - days * DAY),
    })),
  );
  await db().stripeEvent.createMany({ data });
  await prune();
  const kept = (await db().stripeEvent.findMany()).map(({ id }) => id);
  expect(data.map(({ id }) => id).filter((id) => !kept.includes(id))).toEqual(["handled 91", "ignored 91"]);
});
