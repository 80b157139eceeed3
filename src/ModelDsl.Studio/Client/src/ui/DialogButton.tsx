import type { ComponentChildren, ComponentProps } from "preact";
import { useState } from "preact/hooks";
import { Button } from "./Button";
import { FormDialog } from "./Dialog";
import { Checkbox } from "./Fields";

type Props = ComponentProps<typeof Button> & { dialog: (close: () => void) => ComponentChildren };

/** A button that opens a dialog. */
export function DialogButton({ dialog, ...button }: Props) {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button {...button} onClick={() => setOpen(true)} />
      {isOpen && dialog(() => setOpen(false))}
    </>
  );
}

interface ConfirmProps extends ComponentProps<typeof Button> {
  /** Names the button, and as a question heads the dialog. */
  label: string;
  action: string;
  /** Shows the action's name beside the icon. */
  spelled?: boolean;
  onConfirm: () => unknown;
}

/** An icon button for what cannot be undone. Its children say what will happen. */
export function ConfirmButton({ action, spelled, onConfirm, children, ...button }: ConfirmProps) {
  return (
    <DialogButton
      {...button}
      dialog={(close) => (
        <FormDialog title={`${button.label}?`} action={action} danger onClose={close} onSubmit={onConfirm}>
          <p>{children}</p>
        </FormDialog>
      )}
    >
      {spelled && action}
    </DialogButton>
  );
}

interface CheckboxProps {
  label: string;
  checked: boolean;
  disabled?: boolean;
  /** The state that is not entered without the question. */
  asksWhen: boolean;
  question: string;
  action: string;
  onChange: (checked: boolean) => unknown;
  children: ComponentChildren;
}

/** A box in a table, one of whose directions is grave. Its children say what will happen. */
export function ConfirmedCheckbox({ asksWhen, question, action, onChange, children, ...box }: CheckboxProps) {
  const [isAsking, setAsking] = useState(false);
  return (
    <>
      <Checkbox bare {...box} onChange={(checked) => (checked === asksWhen ? setAsking(true) : onChange(checked))} />
      {isAsking && (
        <FormDialog title={question} action={action} danger onClose={() => setAsking(false)} onSubmit={() => onChange(asksWhen)}>
          <p>{children}</p>
        </FormDialog>
      )}
    </>
  );
}
