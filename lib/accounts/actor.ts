import { BursarError } from "../bursar-error";
import { settings } from "../config/settings";
import type { User } from "../db/generated/client";

/** A signed-in user, as every other module sees one: without the password's hash. */
export type Account = Omit<User, "passwordHash"> & {
  /** An admin, who is treated as a learner until they have the two-step sign-in that the operator requires. */
  roleWithheld?: true;
};

/** Whoever is calling. Null when nobody is signed in. */
export type Actor = Account | null;

export const AS_ACCOUNT = { omit: { passwordHash: true } } as const;

/** The account of a session or a token, with the role that it may use. */
export function asActor(account: Account): Account {
  const withheld = account.role === "admin" && !account.twoStepSince && settings().requireAdminTotp;
  return withheld ? { ...account, role: "learner", roleWithheld: true } : account;
}

export function requireAccount(actor: Actor): Account {
  if (!actor) throw new BursarError("signed_out", "Sign in first.");
  return actor;
}

export function requireAdmin(actor: Actor): Account {
  const account = requireAccount(actor);
  if (account.role !== "admin") throw new BursarError("forbidden", "Only an admin can do this.");
  return account;
}

export function canTeach(actor: Actor): boolean {
  return actor?.role === "instructor" || actor?.role === "admin";
}

export function requireInstructor(actor: Actor): Account {
  const account = requireAccount(actor);
  if (!canTeach(account)) throw new BursarError("forbidden", "Only an instructor or an admin can do this.");
  return account;
}
