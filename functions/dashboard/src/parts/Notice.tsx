import type { ComponentChildren } from "preact";
import { ApiError } from "../api/client";
import type { Forecast, RunHeader } from "../api/types";
import { capitalised, date, days } from "../format";
import { service, t } from "../language";
import { steps } from "../steps";

const headings = {
  error: t("Error"),
  empty: t("Nothing to show"),
  stale: t("Stale"),
  simulated: t("Simulated data"),
  note: t("Note"),
  done: t("Done"),
};

const simulated = t("Simulated data: this forecast says nothing about any real place.");

/** A state of the page. It is named in words, so that colour never carries it alone. */
export function Notice({ kind, children }: { kind: keyof typeof headings; children: ComponentChildren }) {
  return (
    <p class={`notice ${kind}`} role={kind === "error" ? "alert" : kind === "done" ? "status" : undefined}>
      <strong>{headings[kind]}.</strong> {children}
    </p>
  );
}

/** Text that has no translation, marked for the reader and for a screen reader's voice. */
export const English = ({ children }: { children: ComponentChildren }) => (
  <>
    {service.language !== "en" && t("(in English) {english}")}
    <span lang="en">{children}</span>
  </>
);

/** The service gives its errors in English, but for a file that is too large. */
export const Fault = ({ error }: { error: Error }) =>
  error instanceof ApiError && [0, 413].includes(error.status) ? error.message : <English>{error.message}</English>;

export const isOld = (run: RunHeader) => !run.simulated && (run.ageDays ?? 0) > steps[run.step].oldAfter;

const isOnStaleness = (warning: string) => warning.startsWith(headings.stale);

export const Warnings = ({ of }: { of: string[] }) =>
  of
    .filter((warning) => warning !== simulated)
    .map((warning) => (
      <Notice key={warning} kind={isOnStaleness(warning) ? "stale" : "note"}>
        {isOnStaleness(warning) ? capitalised(warning.replace(/^[^:]*:\s*/, "")) : warning}
      </Notice>
    ));

/** What to know before trusting a run. The page's own banner covers simulated data. */
export function RunNotices({ run, forecast }: { run: RunHeader; forecast?: Forecast }) {
  const warnings = [...run.warnings, ...(forecast?.warnings ?? [])];
  return (
    <>
      {isOld(run) && (
        <Notice kind="stale">
          {t("The newest forecast was made as of {date}, {age} ago.", {
            date: date(run.asOf),
            age: days(run.ageDays ?? 0),
          })}
        </Notice>
      )}
      <Warnings of={warnings.filter((warning) => !(isOld(run) && isOnStaleness(warning)))} />
    </>
  );
}

export function Withheld({ run }: { run: Pick<RunHeader, "model" | "withheld"> }) {
  const [place] = run.withheld;
  return (
    <Notice kind="empty">
      {place?.byEditor
        ? t("An editor has withheld this location:")
        : t("{model} has no forecast for this location.", { model: run.model })}{" "}
      {place?.reason}
    </Notice>
  );
}

export function Provenance({ run }: { run: RunHeader }) {
  return (
    <p class="aside">
      {t("Made by {model} (version {version}) from the data released by {date}.", {
        model: run.model,
        version: run.modelVersion,
        date: date(run.asOf),
      })}
    </p>
  );
}

/** What editors have said of a run. */
export const Notes = ({ of }: { of: string[] }) =>
  of.map((note) => (
    <p key={note} class="notice">
      {note}
    </p>
  ));
