import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { refresh } from "../../freshness";
import { t } from "../../language";
import { Fault, Notice } from "../../parts/Notice";

/** A way to send an editor's change, and what to show of it: that it is under way, or why it failed. The page is then refreshed. */
export function useAction(): [act: (change: Promise<unknown>) => Promise<boolean>, outcome: ComponentChildren] {
  const [state, setState] = useState<"busy" | Error>();
  const act = async (change: Promise<unknown>) => {
    setState("busy");
    const fault = await change.then(
      () => undefined,
      (error: Error) => error,
    );
    setState(fault);
    refresh();
    return fault === undefined;
  };
  const outcome =
    state === "busy" ? (
      <p role="status" aria-busy="true">
        {t("Sending…")}
      </p>
    ) : (
      state && (
        <Notice kind="error">
          {t("That could not be done.")} <Fault error={state} />
        </Notice>
      )
    );
  return [act, outcome];
}

/** Handles a form's submission, with its fields as text. */
export const withFields =
  (handle: (fields: Record<string, string>, form: HTMLFormElement) => unknown) => (event: Event) => {
    event.preventDefault();
    const form = event.currentTarget as HTMLFormElement;
    handle(Object.fromEntries([...new FormData(form)].map(([name, value]) => [name, String(value)])), form);
  };
