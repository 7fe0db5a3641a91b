import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { ApiError } from "../api/client";
import { KeyForm } from "./KeyForm";
import { Notice } from "./Notice";

interface Props<T> {
  what: string;
  /** Fetches again whenever one of these changes. */
  on: unknown[];
  fetch: () => Promise<T>;
  children: (answer: T) => ComponentChildren;
}

/** Fetches something and shows it, or says that it is loading, needs a key, is not there, or has failed. */
export function Load<T>({ what, on, fetch, children }: Props<T>) {
  const [attempt, setAttempt] = useState(0);
  const [outcome, setOutcome] = useState<{ request: string; answer?: T; error?: Error }>();
  const request = JSON.stringify([on, attempt]);
  useEffect(() => {
    let wanted = true;
    fetch().then(
      (answer) => wanted && setOutcome({ request, answer }),
      (error: Error) => wanted && setOutcome({ request, error }),
    );
    return () => {
      wanted = false;
    };
  }, [request]);

  const retry = () => setAttempt(attempt + 1);
  if (outcome?.request !== request) {
    return (
      <p class="loading" role="status" aria-busy="true">
        Loading {what}…
      </p>
    );
  }
  const { answer, error } = outcome;
  if (!error) {
    return <>{children(answer as T)}</>;
  }
  const status = error instanceof ApiError ? error.status : 0;
  if (status === 401) {
    return <KeyForm onKey={retry} />;
  }
  return (
    <Notice kind="error">
      Could not load {what}. {error.message}{" "}
      <button type="button" onClick={retry}>
        Try again
      </button>
    </Notice>
  );
}
