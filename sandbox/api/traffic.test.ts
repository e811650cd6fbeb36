import { expect, test } from "vitest";
import { Traffic } from "./traffic";

test("the peak counts the busiest second, wherever that second starts", () => {
  const traffic = new Traffic();
  for (const time of [0, 900, 1100, 1800, 5000]) traffic.count("reads", time);
  expect(traffic.served).toEqual({ reads: 5, writes: 0, peakPerSecond: 3 });
});
