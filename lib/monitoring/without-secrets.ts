const SETTINGS = ["AUTH_SECRET", "METRICS_TOKEN", "OIDC_CLIENT_SECRET", "S3_SECRET_ACCESS_KEY"];

/** The first group is kept, and says what kind of secret follows. */
const PATTERNS = [
  /\b([sr]k_(?:test|live)_|whsec_)[\w+/=]+/g,
  /(_secret_)\w+/g,
  /\b(bursar_)[\w-]{43}/g,
  /([?&](?:token|code|X-Amz-Signature)=)[^&\s"\\]+/g,
  /(:\/\/[^\s:/@"]*:)[^\s/"]+(?=@)/g,
];

/** No code logs a secret on purpose. This is for those that a library puts into an error's message. */
export function withoutSecrets(text: string): string {
  const values = SETTINGS.map((name) => process.env[name] ?? "").filter((value) => value.length >= 8);
  const withoutValues = values.reduce((rest, value) => rest.replaceAll(value, "[hidden]"), text);
  return PATTERNS.reduce((rest, pattern) => rest.replace(pattern, "$1[hidden]"), withoutValues);
}
