"use client";

import { use, type ReactNode } from "react";
import { button } from "@/components/button";
import { CopyButton } from "@/components/copy-button";
import { DoneNotice } from "@/components/done-notice";
import { FormContext } from "@/components/form/form";

/** Shows `children` until the form's action has answered with recovery codes, which nothing can show a second time. */
export function OrRecoveryCodes({ children }: { children: ReactNode }): ReactNode {
  const { recoveryCodes } = use(FormContext);
  if (!recoveryCodes) return children;
  return (
    <>
      <DoneNotice text="Two-step sign-in is on. Keep these recovery codes somewhere safe: each signs you in once without your app, and they are not shown again." />
      <ul
        aria-label="Recovery codes"
        className="grid gap-x-6 gap-y-1 rounded-xl bg-wash p-4 font-mono text-sm sm:grid-cols-2"
      >
        {recoveryCodes.map((code) => (
          <li key={code}>{code}</li>
        ))}
      </ul>
      <div className="flex flex-wrap gap-3">
        {/* A full load, since the layout may now have more to show. */}
        <a href="/account/two-step" className={button()}>
          I have saved them
        </a>
        <CopyButton text={recoveryCodes.join("\n")}>Copy all</CopyButton>
      </div>
    </>
  );
}
