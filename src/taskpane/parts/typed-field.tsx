import { Field, Input } from "@fluentui/react-components";
import { type ReactElement, useState } from "react";

interface Options<Value> {
  label: string;
  hint?: string;
  /** Shown until the user types. */
  initial: string;
  /** Throws an error whose message says what to type. */
  parse: (text: string) => Value;
}

/** A box to type into, and its value. The value is undefined while the text will not do. */
export function useTypedField<Value>({
  label,
  hint,
  initial,
  parse,
}: Options<Value>): [Value | undefined, ReactElement] {
  const [typed, setTyped] = useState<{ text: string; over: string } | null>(null);
  const text = typed?.over === initial ? typed.text : initial;
  let [value, fault]: [Value | undefined, string | undefined] = [undefined, undefined];
  try {
    value = parse(text);
  } catch (error) {
    fault = (error as Error).message;
  }
  const field = (
    <Field label={label} hint={hint} validationMessage={fault}>
      <Input value={text} onChange={(_, data) => setTyped({ text: data.value, over: initial })} />
    </Field>
  );
  return [value, field];
}
