import type { ComponentChildren } from "preact";
import type { Forecast, RunHeader } from "../api/types";
import { count, date } from "../format";
import { steps } from "../steps";

const headings = {
  error: "Error",
  empty: "Nothing to show",
  stale: "Stale",
  simulated: "Simulated data",
  note: "Note",
};

/** A state of the page. It is named in words, so that colour never carries it alone. */
export function Notice({ kind, children }: { kind: keyof typeof headings; children: ComponentChildren }) {
  return (
    <p class={`notice ${kind}`} role={kind === "error" ? "alert" : undefined}>
      <strong>{headings[kind]}.</strong> {children}
    </p>
  );
}

export const isOld = (run: RunHeader) => !run.simulated && (run.ageDays ?? 0) > steps[run.step].oldAfter;

/** What to know before trusting a run. The page's own banner covers simulated data. */
export function RunNotices({ run, forecast }: { run: RunHeader; forecast?: Forecast }) {
  const age = run.ageDays ?? 0;
  const warnings = [...run.warnings, ...(forecast?.warnings ?? [])].filter(
    (warning) => !warning.startsWith("Simulated") && !(isOld(run) && warning.startsWith("Stale")),
  );
  return (
    <>
      {isOld(run) && (
        <Notice kind="stale">
          The newest forecast was made as of {date(run.asOf)}, {count(age, "day")} ago.
        </Notice>
      )}
      {warnings.map((warning) => (
        <Notice key={warning} kind={warning.startsWith("Stale") ? "stale" : "note"}>
          {warning.replace(/^Stale: t/, "T")}
        </Notice>
      ))}
    </>
  );
}

export function Withheld({ run }: { run: RunHeader }) {
  return (
    <Notice kind="empty">
      {run.model} has no forecast for this location. {run.withheld[0]?.reason}
    </Notice>
  );
}

export function Provenance({ run }: { run: RunHeader }) {
  return (
    <p class="aside">
      Made by {run.model} (version {run.modelVersion}) from the data released by {date(run.asOf)}.
    </p>
  );
}
