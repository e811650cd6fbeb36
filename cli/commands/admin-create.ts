import { randomBytes } from "node:crypto";
import { text } from "node:stream/consumers";
import { createAdmin, promoteToAdmin } from "../../lib/accounts/create-admin";
import { isBursarError } from "../../lib/bursar-error";
import { settings, siteUrl } from "../../lib/config/settings";
import { DEMO_PASSWORD } from "../../prisma/demo/load-demo";
import { withDatabase } from "../services/with-database";

type Options = { email: string; name: string; passwordStdin?: boolean; promote?: boolean };

export async function adminCreate({ email, name, passwordStdin, promote }: Options): Promise<void> {
  const password = passwordStdin
    ? (await text(process.stdin)).replace(/\r?\n$/, "")
    : randomBytes(15).toString("base64url");
  await withDatabase(async () => {
    if (password === DEMO_PASSWORD && !settings().stripeUrl)
      throw new Error("That is the demo’s password, which everyone knows. Choose another.");
    await createAdmin({ email, name, password }).catch((cause: unknown) => {
      if (!isBursarError(cause, "email_taken")) throw cause;
      if (promote) return promoteToAdmin({ email, name, password });
      throw new Error(`${email} already has an account. Add --promote to make it an admin with a new password.`, {
        cause,
      });
    });
    console.log(`${email} is an admin. Sign in at ${siteUrl("/sign-in")}`);
    if (!passwordStdin) console.log(`Password: ${password}`);
  });
}
