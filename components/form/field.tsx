"use client";

import { use, useId, type ComponentProps, type ReactNode } from "react";
import { FormContext } from "./form";

type Labelled = { name: string; label: string; hint?: string; defaultValue?: string };
type ControlProps = {
  id: string;
  name: string;
  className: string;
  defaultValue?: string;
  "aria-invalid": boolean;
  "aria-describedby"?: string;
};

function Frame({
  name,
  label,
  hint,
  defaultValue,
  control,
}: Labelled & { control: (props: ControlProps) => ReactNode }): ReactNode {
  const id = useId();
  const { fields, values } = use(FormContext);
  const error = fields?.[name];
  const note = error ?? hint;
  return (
    <div className="min-w-0">
      <label htmlFor={id} className="mb-1.5 block text-sm font-medium">
        {label}
      </label>
      {control({
        id,
        name,
        className: "control",
        defaultValue: values?.[name] ?? defaultValue,
        "aria-invalid": Boolean(error),
        "aria-describedby": note && `${id}-note`,
      })}
      {note && (
        <p id={`${id}-note`} className={`mt-1.5 text-sm ${error ? "font-medium text-danger" : "text-muted"}`}>
          {note}
        </p>
      )}
    </div>
  );
}

export function Field({ name, label, hint, defaultValue, ...input }: Labelled & ComponentProps<"input">): ReactNode {
  return <Frame {...{ name, label, hint, defaultValue }} control={(props) => <input {...props} {...input} />} />;
}

export function TextAreaField({
  rows,
  onChange,
  ...labelled
}: Labelled & { rows: number; onChange?: () => void }): ReactNode {
  return <Frame {...labelled} control={(props) => <textarea {...props} rows={rows} onChange={onChange} />} />;
}

export function SelectField({
  choices,
  ...labelled
}: Labelled & { choices: { value: string; label: string }[] }): ReactNode {
  return (
    <Frame
      {...labelled}
      control={(props) => (
        <select {...props}>
          {choices.map(({ value, label }) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      )}
    />
  );
}
