import { isBursarError, type ErrorCode, type FieldErrors } from "@/lib/bursar-error";

/** What a server action tells its form. */
export type FormState = {
  error?: string;
  code?: ErrorCode;
  fields?: FieldErrors;
  notice?: string;
  /** For a form that stays as it is after a success. */
  saved?: boolean;
  /** What such a form sends as its revision from now on. */
  revision?: string;
  /** Shown this once. */
  recoveryCodes?: string[];
  /** The page should load its data again. The browser does that, so that the message does not wait for it. */
  stale?: boolean;
  /** What was typed, less passwords, for a form that was sent before its script had loaded. */
  values?: Record<string, string>;
};

export type FormAction = (state: FormState, data: FormData) => Promise<FormState>;

export function textFields(data: FormData): Record<string, string> {
  return Object.fromEntries([...data].flatMap(([name, value]) => (typeof value === "string" ? [[name, value]] : [])));
}

/** Runs an action's work. An expected failure becomes the form's state; a returned string is its notice of success. */
export async function attempt(
  data: FormData,
  work: (fields: Record<string, string>) => Promise<string | void>,
): Promise<FormState> {
  const typed = textFields(data);
  try {
    return { notice: (await work(typed)) ?? undefined };
  } catch (error) {
    if (!isBursarError(error)) throw error;
    const values = Object.fromEntries(
      Object.entries(typed).filter(([name]) => !/password|twoStepCode|^\$ACTION/i.test(name)),
    );
    return {
      values,
      code: error.code,
      ...(Object.keys(error.fields).length > 0 ? { fields: error.fields } : { error: error.message }),
    };
  }
}
