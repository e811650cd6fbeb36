import type { ReactNode } from "react";
import { Choice } from "@/components/form/choice";
import { ChoiceGroup } from "@/components/form/choice-group";
import { SelectField } from "@/components/form/field";
import { Form } from "@/components/form/form";
import { FIELDS, type Field } from "@/lib/import/members/columns";
import type { Preview } from "@/lib/import/members/preview-list";
import type { Upload } from "@/lib/import/members/uploads";
import { submitListAction } from "../actions";
import { StepButtons } from "./step-buttons";

const LABELS: Record<Field, string> = {
  email: "Email",
  name: "Name, or first name",
  surname: "Last name",
  joined: "Date joined",
  complimentary: "Complimentary (yes or no)",
  type: "Type (paid, comp or gift)",
  until: "Complimentary until",
  tier: "Tier",
  active: "Subscribed now (yes or no)",
  customer: "Stripe customer id",
  deleted: "Date deleted",
};

const ENCODINGS = {
  "": "Unicode or Western European",
  "windows-1250": "Central European (Windows-1250)",
  "windows-1251": "Cyrillic (Windows-1251)",
  "windows-1253": "Greek (Windows-1253)",
  "windows-1254": "Turkish (Windows-1254)",
  "windows-1255": "Hebrew (Windows-1255)",
  "windows-1256": "Arabic (Windows-1256)",
  "windows-1257": "Baltic (Windows-1257)",
  macintosh: "Western European (Mac Roman)",
  shift_jis: "Japanese (Shift JIS)",
  "euc-kr": "Korean (EUC-KR)",
  gb18030: "Simplified Chinese (GB18030)",
  big5: "Traditional Chinese (Big5)",
};

/** Each is an option of every select. */
const MOST_COLUMNS = 1000;

const ORDERS = { "day-first": "The day: 03/04 is 3 April", "month-first": "The month: 03/04 is 4 March" };

export function OptionsForm({ upload: { id, options }, preview }: { upload: Upload; preview: Preview }): ReactNode {
  const { layout, plans, question } = preview;
  const columns = Array.from({ length: Math.min(layout.width, MOST_COLUMNS) }, (_, index) => ({
    value: String(index + 1),
    label: layout.headers[index]?.slice(0, 60) || `Column ${index + 1}`,
  }));
  return (
    <Form action={submitListAction} hidden={{ id }} className="grid grid-cols-1 gap-6">
      {(question || options.dateOrder) && (
        <ChoiceGroup legend="Which comes first in this file’s dates?">
          {Object.entries(ORDERS).map(([order, label]) => (
            <Choice
              key={order}
              type="radio"
              name="dateOrder"
              value={order}
              defaultChecked={order === options.dateOrder}
            >
              {label}
            </Choice>
          ))}
        </ChoiceGroup>
      )}
      <div className="grid gap-4 sm:grid-cols-2 lg:grid-cols-4">
        {FIELDS.map((field) => (
          <SelectField
            key={field}
            name={field}
            label={LABELS[field]}
            defaultValue={columns[layout.columns[field] ?? -1]?.value ?? ""}
            choices={field === "email" ? columns : [{ value: "", label: "None" }, ...columns]}
          />
        ))}
      </div>
      <div className="grid gap-4 border-t border-line pt-6 sm:grid-cols-2">
        <SelectField
          name="plan"
          label="Plan for complimentary members"
          defaultValue={options.plan}
          choices={[
            { value: "", label: "Their tier’s, else the lowest" },
            ...plans.map(({ id, name, archived }) => ({ value: id, label: archived ? `${name} (archived)` : name })),
          ]}
        />
        <SelectField
          name="encoding"
          label="Encoding"
          hint="Change it if names look wrong in the preview."
          defaultValue={options.encoding}
          choices={Object.entries(ENCODINGS).map(([value, label]) => ({ value, label }))}
        />
      </div>
      <StepButtons />
    </Form>
  );
}
