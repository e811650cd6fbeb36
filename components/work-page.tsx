import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { button } from "./button";
import { DoneNotice } from "./done-notice";
import { Link } from "./link";
import { Tabs, type TabList } from "./tabs";

export type WorkPageProps = {
  title: string;
  lead: string;
  create?: { href: string; label: string };
  notice?: string;
  children: ReactNode;
};

/** A page of the admins' or the instructors' area. */
export function WorkPage({
  area,
  tabs,
  title,
  lead,
  create,
  notice,
  children,
}: WorkPageProps & { area: string; tabs: TabList }): ReactNode {
  return (
    <div className="page grid max-w-5xl grid-cols-1 gap-6 pt-4 pb-10 sm:pb-14">
      <Tabs label={area} tabs={tabs} />
      <div className="mt-2 flex flex-wrap items-end justify-between gap-4">
        <div>
          <h1 className="text-4xl">{title}</h1>
          <p className="mt-2 text-muted">{lead}</p>
        </div>
        {create && (
          <Link href={create.href} className={button()}>
            <Plus aria-hidden className="size-4" />
            {create.label}
          </Link>
        )}
      </div>
      <DoneNotice text={notice} />
      {children}
    </div>
  );
}
