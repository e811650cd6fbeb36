import { Bookmark } from "lucide-react";
import type { ReactNode } from "react";
import { canTeach, type Actor } from "@/lib/accounts/actor";
import { logoPath, type SiteLook } from "@/lib/site/site";
import { button } from "../button";
import { SubmitButton } from "../form/submit-button";
import { Link } from "../link";
import { NavLink } from "./nav-link";

export function SiteHeader({
  site: { name, logo },
  actor,
  signOut,
}: {
  site: SiteLook;
  actor: Actor;
  signOut: () => Promise<void>;
}): ReactNode {
  return (
    <header className="border-b border-line print:hidden">
      <div className="page flex flex-wrap items-center gap-x-8 pt-3 pb-1 md:pb-3">
        <Link href="/" className="flex items-center gap-2 rounded-lg font-serif text-xl font-semibold">
          {logo ? (
            <img src={logoPath(logo)} alt="" className="h-8 max-w-32 shrink-0 object-contain" />
          ) : (
            <Bookmark
              aria-hidden
              className="size-8 shrink-0 rounded-lg bg-accent fill-on-accent p-1.5 text-on-accent"
            />
          )}
          {name}
        </Link>
        <nav
          aria-label="Main"
          className="order-last -ml-1 flex w-[calc(100%+0.5rem)] max-w-96 flex-wrap justify-between not-has-nth-3:justify-start max-sm:not-has-nth-3:gap-4 sm:max-w-none sm:justify-start sm:-ml-3 md:order-none md:w-auto"
        >
          <NavLink href="/courses">Courses</NavLink>
          <NavLink href="/pricing">Pricing</NavLink>
          {actor && <NavLink href="/library">Library</NavLink>}
          {actor && <NavLink href="/account">Account</NavLink>}
          {canTeach(actor) && <NavLink href="/teach">Teach</NavLink>}
          {(actor?.role === "admin" || actor?.roleWithheld) && <NavLink href="/admin">Admin</NavLink>}
        </nav>
        {actor ? (
          <form action={signOut} className="-mr-3 ml-auto">
            <SubmitButton kind="quiet">Sign out</SubmitButton>
          </form>
        ) : (
          <div className="ml-auto flex gap-1">
            <NavLink href="/sign-in">Sign in</NavLink>
            <Link href="/sign-up" className={button()}>
              Sign up
            </Link>
          </div>
        )}
      </div>
    </header>
  );
}
