import { clampChroma, formatHex, modeLrgb, modeOklch, modeRgb, useMode, wcagContrast } from "culori/fn";

useMode(modeRgb);
useMode(modeLrgb);
const oklch = useMode(modeOklch);

/** `wash` is the pale background that `accent` is also written on. */
export type Shades = { accent: string; onAccent: string; wash: string };

// `ground` is the theme's `--color-wash`, which of its plain backgrounds is the closest to a text's colour.
// WCAG's level AA is a contrast of 4.5. A button brightens under the pointer, and a dark page dulls a colour.
const THEMES = {
  light: { ground: "#f0ede5", washLightness: 0.945, step: -0.01, contrast: 5.2 },
  dark: { ground: "#222927", washLightness: 0.29, step: 0.01, contrast: 7 },
};

/** The admin's colour as one theme uses it: as it is if text in it can be read, or else made darker or lighter until then. */
export function shadesOf(colour: string, theme: keyof typeof THEMES): Shades {
  const { ground, washLightness, step, contrast } = THEMES[theme];
  const { l = 0, c = 0, h } = oklch(colour) ?? {};
  const shade = (lightness: number, chroma = c): string =>
    formatHex(clampChroma({ mode: "oklch", l: lightness, c: chroma, h }, "oklch"));
  const wash = shade(washLightness, Math.min(c, 0.03));
  let [accent, lightness] = [colour, l];
  const isReadable = (): boolean => [ground, wash].every((behind) => wcagContrast(accent, behind) >= contrast);
  while (!isReadable()) accent = shade((lightness += step));
  return { accent, wash, onAccent: theme === "light" ? "#ffffff" : shade(0.2, Math.min(c, 0.03)) };
}

/** Sets the variables of app/globals.css. */
export function accentCss(colour: string): string {
  const rule = ({ accent, onAccent, wash }: Shades): string =>
    `:root{--color-accent:${accent};--color-on-accent:${onAccent};--color-accent-wash:${wash}}`;
  return `${rule(shadesOf(colour, "light"))}@media screen and (prefers-color-scheme:dark){${rule(shadesOf(colour, "dark"))}}`;
}
