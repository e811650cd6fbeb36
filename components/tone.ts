export type Tone = "good" | "warning" | "bad" | "neutral";

export const TONES: Record<Tone, string> = {
  good: "bg-good-wash text-good",
  warning: "bg-warning-wash text-warning",
  bad: "bg-danger-wash text-danger",
  neutral: "bg-wash text-muted",
};
