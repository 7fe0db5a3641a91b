import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { ApiError } from "../api/client";
import { useRefreshes } from "../freshness";
import { t } from "../language";
import { KeyForm } from "./KeyForm";
import { Fault, Notice } from "./Notice";

interface Props<T> {
  what: string;
  /** Fetches again whenever one of these changes. */
  on: unknown[];
  /** And whenever this does, but what is shown stays meanwhile. */
  again?: unknown;
  fetch: () => Promise<T>;
  children: (answer: T) => ComponentChildren;
}

/** Fetches something and shows it, or says that it is loading, needs a key, is not there, or has failed. */
export function Load<T>({ what, on, again, fetch, children }: Props<T>) {
  const [attempt, setAttempt] = useState(0);
  const [outcome, setOutcome] = useState<{ request: string; again: unknown; answer?: T; error?: Error }>();
  const request = JSON.stringify([on, attempt]);
  // What is shown stays while it is refreshed, so that nothing that was typed is lost.
  const refreshes = useRefreshes();
  useEffect(() => {
    let wanted = true;
    fetch().then(
      (answer) => wanted && setOutcome({ request, again, answer }),
      (error: Error) => wanted && setOutcome({ request, again, error }),
    );
    return () => {
      wanted = false;
    };
  }, [request, refreshes, again]);

  const retry = () => setAttempt(attempt + 1);
  if (outcome?.request !== request) {
    return (
      <p class="loading" role="status" aria-busy="true">
        {t("Loading {what}…", { what })}
      </p>
    );
  }
  const { answer, error } = outcome;
  if (!error) {
    return (
      <>
        {children(answer as T)}
        {outcome.again !== again && <span hidden aria-busy="true" />}
      </>
    );
  }
  const status = error instanceof ApiError ? error.status : 0;
  if (status === 401) {
    return <KeyForm onKey={retry} />;
  }
  return (
    <Notice kind="error">
      {t("Could not load {what}.", { what })} <Fault error={error} />{" "}
      <button type="button" onClick={retry}>
        {t("Try again")}
      </button>
    </Notice>
  );
}
