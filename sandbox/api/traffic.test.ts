import { expect, test } from "vitest";
import { Traffic } from "./traffic";

test("the peak counts the busiest second, wherever that second starts", () => {
  const traffic = new Traffic();
  for (const time of [0, 900, 1100, 1800, 5000]) traffic.admit("reads", "GET /v1/prices", time);
  expect(traffic.served).toMatchObject({ reads: 5, writes: 0, peakPerSecond: 3 });
});

test("a call past the limit of its endpoint or of the account is refused, until a second has gone by", () => {
  const traffic = new Traffic();
  traffic.limits = { all: 3, endpoint: 2 };
  const calls = [
    ["a", 0],
    ["a", 1],
    ["a", 2],
    ["b", 3],
    ["c", 4],
    ["a", 1001],
  ];
  expect(calls.map(([route, time]) => traffic.admit("reads", route, time))).toEqual([
    true,
    true,
    false,
    true,
    false,
    true,
  ]);
  expect(traffic.served.overLimit).toBe(2);
});
