import { issueMailToken, TOKEN_HOURS } from "../accounts/mail-tokens";
import { settings } from "../config/settings";
import type { MailTokenPurpose } from "../db/generated/enums";
import type { AccountMessage, Letter, Message } from "./message";

const KINDS: Record<AccountMessage["kind"], true> = {
  verify_email: true,
  reset_password: true,
  change_email: true,
  claim_account: true,
  password_changed: true,
  email_changed: true,
  two_step_on: true,
  two_step_off: true,
  identity_linked: true,
};

const TELL_THE_OWNER = "If that was not you, tell the site’s owner at once.";

export function isAccountMessage(message: Message): message is AccountMessage {
  return message.kind in KINDS;
}

export async function accountLetter(message: AccountMessage, userId: string, address: string): Promise<Letter> {
  const link = async (label: string, page: string, purpose: MailTokenPurpose): Promise<Letter["action"]> => ({
    label,
    path: `${page}?token=${await issueMailToken(userId, address, purpose)}`,
  });
  switch (message.kind) {
    case "verify_email":
      return {
        subject: "Verify your email address",
        paragraphs: [
          "Welcome. Please confirm that this address is yours, so that receipts reach you.",
          `The link works for ${TOKEN_HOURS.verify_email} hours. If you did not sign up, ignore this mail.`,
        ],
        action: await link("Verify email", "/verify-email", message.kind),
      };
    case "reset_password":
      return {
        subject: "Reset your password",
        paragraphs: [
          "Someone asked to reset the password of your account. The link works once, within an hour.",
          "If that was not you, ignore this mail and your password stays as it is.",
        ],
        action: await link("Choose a new password", "/reset-password", message.kind),
      };
    case "claim_account":
      return {
        subject: "Claim your account",
        paragraphs: [
          "We have moved to a new site, and brought your membership with us. Any subscription goes on as it was.",
          `Choose a password to get in. The link works once, within ${TOKEN_HOURS.claim_account / 24} days.`,
        ],
        action: await link("Choose a password", "/claim-account", message.kind),
      };
    case "change_email":
      return {
        subject: "Confirm your new email address",
        paragraphs: [
          `Someone asked to move their account to this address. The link works for ${TOKEN_HOURS.change_email} hours.`,
          "If that was not you, ignore this mail.",
        ],
        action: await link("Confirm address", "/confirm-email", message.kind),
      };
    case "password_changed":
      return {
        subject: "Your password was changed",
        paragraphs: [
          "Your password was changed and your other devices were signed out.",
          "If that was not you, act now.",
        ],
        action: { label: "Take back your account", path: "/forgot-password" },
      };
    case "two_step_on":
      return {
        subject: "Two-step sign-in is on",
        paragraphs: ["Signing in to your account now also takes a code from your app.", TELL_THE_OWNER],
      };
    case "two_step_off":
      return {
        subject: "Two-step sign-in is off",
        paragraphs: ["Signing in to your account no longer takes a code.", TELL_THE_OWNER],
      };
    case "identity_linked":
      return {
        subject: "Your account has a new way to sign in",
        paragraphs: [
          `You can now sign in with ${settings().oidc?.name ?? "a provider"}. Your password still works too.`,
          "If you never chose a password here, someone else did. Replace it now.",
        ],
        action: { label: "Choose a new password", path: "/forgot-password" },
      };
    case "email_changed":
      return {
        subject: "Your email address was changed",
        paragraphs: [`Your account now uses ${message.email}.`, TELL_THE_OWNER],
      };
  }
}
