import { expect, test } from "vitest";
import { readDate } from "./read-date";

test.each([
  ...["2024-03-25", "2024/3/25", "2024.03.25", "20240325", "25/03/2024", "3/25/24", "25.03.2024", "25-03-2024"],
  ...["25 March 2024", "25-Mar-24", "March 25th, 2024", "Mon, Mar. 25, 2024", "45376", "1711324800", "1711324800000"],
])("%s is 25 March 2024 in either order", (text) => {
  for (const order of ["day-first", "month-first"]) expect(readDate(text, order)).toEqual(new Date("2024-03-25"));
});

test.each([
  ...["2024-03-25T14:30:00.000Z", "2024-03-25 14:30", "2024-03-25T16:30:00+02:00", "2024-03-25 14:30:00 UTC"],
  ...["3/25/2024 2:30 PM", "March 25, 2024 at 10:30am EDT", "2024-03-25 09:30:00-05", "45376.604167"],
  "Mon Mar 25 2024 15:30:00 GMT+0100 (Central European Standard Time)",
])("%s is half past two in UTC", (text) => {
  expect(readDate(text, "day-first")).toEqual(new Date("2024-03-25T14:30Z"));
});

test.each(["2023-02-29", "13/13/2024", "00/01/2024", "2024-03-25 24:10", "25 Smarch 2024", "2024", "soon", "1/2/345"])(
  "%s is no date",
  (text) => expect(readDate(text, "day-first")).toBeNull(),
);

test("a day with no time can stand for its last moment", () => {
  expect(readDate("03/04/2024", "month-first", "end")).toEqual(new Date("2024-03-04T23:59:59.999Z"));
});
