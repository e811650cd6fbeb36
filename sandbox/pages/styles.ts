export const STYLES = `
:root {
  color-scheme: light dark;
  --page: light-dark(#f5f5f8, #111218);
  --card: light-dark(#ffffff, #1b1c25);
  --text: light-dark(#1b1c28, #ededf3);
  --muted: light-dark(#565a6d, #a8abbd);
  --line: light-dark(#e0e1e9, #31333f);
  --edge: light-dark(#85889b, #74778a);
  --accent: light-dark(#4338ca, #a9b1ff);
  --on-accent: light-dark(#ffffff, #14152b);
  --good: light-dark(#11613a, #86e0ad);
  --good-wash: light-dark(#e1f6ea, #143123);
  --bad: light-dark(#a21c1c, #ffb0b0);
  --bad-wash: light-dark(#fdebeb, #3c1a1d);
  --warn: light-dark(#633c00, #fbd88a);
  --warn-wash: light-dark(#fef0c7, #382b0d);
}
* { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--text); font: 1rem/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
body > header { padding: .5rem 1rem; background: var(--warn-wash); color: var(--warn); font-size: .875rem; text-align: center; }
body > header a { color: inherit; }
main { display: grid; gap: 1.25rem; max-width: 62rem; margin: 0 auto; padding: clamp(1.25rem, 5vw, 3.5rem) 1rem; }
main:has(> .narrow) { max-width: 36rem; }
h1, h2, h3, p, dl, dd, ul, pre { margin: 0; }
h1 { font-size: 1.5rem; line-height: 1.25; letter-spacing: -.01em; }
h2 { font-size: 1.125rem; }
h3 { font-size: .875rem; }
a { color: var(--accent); text-underline-offset: .2em; }
code, pre { font: .8125rem/1.5 ui-monospace, monospace; }
pre { padding: .75rem; border-radius: .5rem; background: var(--page); white-space: pre-wrap; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
main > *, .stack > *, .columns > *, .pair > * { min-width: 0; }
.stack, .card { display: grid; gap: 1rem; align-content: start; }
.card { padding: clamp(1rem, 4vw, 1.75rem); border: 1px solid var(--line); border-radius: .875rem; background: var(--card); }
.columns { display: grid; gap: 1.25rem; }
.columns.roomy { gap: clamp(1.5rem, 6vw, 4rem); }
@media (min-width: 50rem) { .columns { grid-template-columns: 1fr 1fr; } }
.pair { display: grid; grid-template-columns: 1fr 1fr; gap: .75rem; }
.row { display: flex; flex-wrap: wrap; gap: .5rem; align-items: end; }
.row > label { flex: 1 1 7rem; }
.spread { display: flex; flex-wrap: wrap; gap: .25rem 1rem; align-items: center; justify-content: space-between; }
.muted { color: var(--muted); font-size: .875rem; font-weight: 400; }
.figure { font-size: 2.25rem; font-weight: 650; line-height: 1.15; letter-spacing: -.02em; }
.figure .muted { font-size: 1rem; letter-spacing: 0; }
.time { font-size: 1.375rem; font-weight: 600; }
.field { display: grid; gap: .25rem; }
label { display: grid; gap: .25rem; font-size: .875rem; font-weight: 550; }
input, select, button { min-height: 2.75rem; border: 1px solid var(--edge); border-radius: .5rem; background: var(--card); color: inherit; font: inherit; }
input, select { width: 100%; padding: 0 .75rem; font-size: 1rem; font-weight: 400; }
.tick { display: flex; gap: .5rem; align-items: center; }
.tick input { width: 1.5rem; min-height: 1.5rem; margin: 0; accent-color: var(--accent); }
.choices a { padding: .5rem .75rem; border: 1px solid var(--edge); border-radius: .5rem; color: inherit; font-size: .875rem; text-decoration: none; }
.choices a[aria-current] { border-color: var(--accent); box-shadow: 0 0 0 1px var(--accent); font-weight: 600; }
button { padding: 0 1rem; font-weight: 600; cursor: pointer; }
button:hover { border-color: var(--accent); }
button.primary, button[aria-pressed="true"] { border-color: var(--accent); background: var(--accent); color: var(--on-accent); }
button:disabled { opacity: .55; cursor: not-allowed; }
[role="alert"] { padding: .75rem; border-radius: .5rem; background: var(--bad-wash); color: var(--bad); }
.facts > div { display: flex; gap: 1rem; justify-content: space-between; padding: .625rem 0; border-top: 1px solid var(--line); }
.facts dt { flex: 1 1 0; min-width: 4rem; }
.facts dd { text-align: right; font-variant-numeric: tabular-nums; }
.facts .total { font-weight: 650; }
.facts .muted { display: block; }
.cards { font-size: .875rem; }
.cards code { white-space: nowrap; user-select: all; }
.badge { padding: .125rem .625rem; border-radius: 1rem; background: var(--warn-wash); color: var(--warn); font-size: .8125rem; font-weight: 600; white-space: nowrap; }
.badge.good { background: var(--good-wash); color: var(--good); }
.badge.bad { background: var(--bad-wash); color: var(--bad); }
.entries { padding: 0; list-style: none; }
.entries > li { padding: .625rem 0; border-top: 1px solid var(--line); }
summary { cursor: pointer; font-weight: 550; }
summary .muted { display: block; }
details > .stack { margin-top: .75rem; gap: .5rem; }
iframe { width: 100%; height: 28rem; border: 1px solid var(--line); border-radius: .5rem; background: #fff; color-scheme: light; }
`;
