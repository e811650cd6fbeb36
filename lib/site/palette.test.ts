import { wcagContrast } from "culori";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { shadesOf } from "./palette";

const BACKGROUNDS = { light: ["#faf8f4", "#ffffff", "#f0ede5"], dark: ["#101413", "#181d1b", "#222927"] };
const colours = fc.integer({ min: 0, max: 0xffffff }).map((value) => `#${value.toString(16).padStart(6, "0")}`);

test("whatever the colour, text in it and on it can be read in both themes", () => {
  const property = fc.property(colours, (colour) => {
    for (const [theme, backgrounds] of Object.entries(BACKGROUNDS)) {
      const { accent, onAccent, wash } = shadesOf(colour, theme);
      for (const other of [...backgrounds, onAccent, wash])
        expect(wcagContrast(accent, other)).toBeGreaterThanOrEqual(4.5);
    }
  });
  fc.assert(property, { examples: [["#000000"], ["#ffffff"], ["#ffff00"], ["#0000ff"]] });
});

test("a colour that can be read is used as it is", () => {
  expect(shadesOf("#11634a", "light").accent).toBe("#11634a");
});
