import { writeFileSync } from "node:fs";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { readEnvFile } from "./env-file";

test.each(["utf-8", "utf-16le", "utf-16be"])(
  "settings in %s are read, with or without a byte order mark",
  (encoding) => {
    const file = `${process.env.DATA_DIR}/${encoding}.env`;
    for (const addBOM of [true, false]) {
      writeFileSync(
        file,
        iconv.encode('PORT=4000\r\n# A note\r\nMAIL_FROM="École <a@example.com>"\r\n', encoding, { addBOM }),
      );
      expect(readEnvFile(file)).toEqual({ PORT: "4000", MAIL_FROM: "École <a@example.com>" });
    }
  },
);

test("a value in another code page is refused by its name", () => {
  const file = `${process.env.DATA_DIR}/legacy.env`;
  writeFileSync(file, "# Réglages\nMAIL_FROM=École <a@example.com>", "latin1");
  expect(() => readEnvFile(file)).toThrow(/MAIL_FROM.*Save the file as UTF-8/);
});
