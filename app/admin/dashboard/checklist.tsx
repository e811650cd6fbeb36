import { ChevronDown, CircleAlert, CircleCheck, CircleX } from "lucide-react";
import type { ReactNode } from "react";
import { Badge } from "@/components/badge";
import { ActionButton } from "@/components/form/action-button";
import type { Checklist } from "@/lib/checkup/checklist";
import { formatUtcTime } from "@/lib/locale";
import { countOf } from "@/lib/typed-text";
import { checkAgainAction } from "./actions";

const LOOKS = {
  fault: { Icon: CircleX, colour: "text-danger", label: "Fault" },
  warning: { Icon: CircleAlert, colour: "text-warning", label: "Warning" },
  ok: { Icon: CircleCheck, colour: "text-good", label: "Passed" },
};

/** Folded away unless something is broken. */
export function SiteChecklist({
  checklist: { findings, checkedAt },
  locale,
}: {
  checklist: Checklist;
  locale: string;
}): ReactNode {
  const { fault = [], warning = [], ok = [] } = Object.groupBy(findings, ({ status }) => status);
  return (
    <details open={fault.length > 0 || undefined} className="group card py-0 sm:py-0">
      <summary className="flex cursor-pointer flex-wrap items-center gap-2 rounded-lg py-4">
        <span className="mr-auto font-semibold">Checklist</span>
        {fault.length > 0 && <Badge tone="bad">{countOf(fault.length, "fault")}</Badge>}
        {warning.length > 0 && <Badge tone="warning">{countOf(warning.length, "warning")}</Badge>}
        {ok.length === findings.length && <Badge tone="good">All passed</Badge>}
        <ChevronDown aria-hidden className="size-4 text-muted group-open:rotate-180" />
      </summary>
      <ul aria-label="Checklist" className="divide-y divide-line border-y border-line text-sm">
        {[...fault, ...warning, ...ok].map((finding) => {
          const { Icon, colour, label } = LOOKS[finding.status];
          return (
            <li key={finding.name} className="grid grid-cols-[auto_1fr] gap-x-3 py-3 sm:grid-cols-[auto_9rem_1fr]">
              <Icon role="img" aria-label={label} className={`size-5 ${colour}`} />
              <span className="font-medium">{finding.name}</span>
              <div className="max-sm:col-start-2">
                <p>{finding.text}</p>
                {finding.status !== "ok" && <p className="text-muted">{finding.fix}</p>}
              </div>
            </li>
          );
        })}
      </ul>
      <div className="flex flex-wrap items-center gap-4 py-4">
        <ActionButton action={checkAgainAction}>Check again</ActionButton>
        <p className="text-sm text-muted">
          Stripe, mail and storage{" "}
          {checkedAt ? `were tried on ${formatUtcTime(checkedAt, locale)}` : "have not been tried yet"}.
        </p>
      </div>
    </details>
  );
}
