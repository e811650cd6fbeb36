import { resetTwoStep } from "../../lib/accounts/two-step/set-up";
import { withDatabase } from "../services/with-database";

export function resetTwoStepCommand({ email }: { email: string }): Promise<void> {
  return withDatabase(async () => {
    await resetTwoStep(email);
    console.log(`${email} can sign in without a code, and is signed out everywhere.`);
  });
}
