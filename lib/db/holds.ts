import { isDeepStrictEqual } from "node:util";
import { Prisma } from "./generated/client";

/** Whether a row has these values already, so that writing them would change nothing. */
export function holds<Row extends object>(row: Row, values: { [Field in keyof Row]?: unknown }): boolean {
  return Object.entries(values).every(([field, value]) =>
    isDeepStrictEqual(row[field as keyof Row], value === Prisma.DbNull ? null : value),
  );
}
