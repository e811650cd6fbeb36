const names = new Intl.DisplayNames("en", { type: "language" });

export const CAPTION_LANGUAGES = `
  af am ar az be bg bn bs ca cs cy da de el en es et eu fa fi fil fr ga gl gu he hi hr hu hy id is it ja ka kk km kn ko
  lt lv mk ml mn mr ms my ne nl no pa pl pt pt-BR ro ru si sk sl sq sr sv sw ta te th tr uk ur uz vi yo zh-Hans zh-Hant zu`
  .trim()
  .split(/\s+/);

export function languageName(language: string): string {
  return names.of(language) ?? language;
}
