import { useState } from "preact/hooks";
import type { Schemas } from "../../api/types";
import { Chart } from "../../charts/Chart";
import { lineChart } from "../../charts/plain";
import { date, number, range, title } from "../../format";
import { service, t } from "../../language";
import { Choice, List } from "../../parts/Controls";
import { Notice } from "../../parts/Notice";
import { Table } from "../../parts/Table";
import { byStep } from "../../steps";

const measures: Record<Schemas["Measure"], string> = {
  count: t("New events"),
  total: t("A running total"),
  census: t("People at the time"),
  share: t("A share"),
  rate: t("A rate"),
  rise: t("New cases in seven days"),
};

/** What a file was taken to hold, for its owner to check before it is stored. */
export function Understood({ file, summary }: { file: string; summary: Schemas["FileSummary"] }) {
  const [chosen, choose] = useState<string>();
  const { signals, tables } = summary;
  const signal = signals.find((each) => each.name === chosen) ?? signals[0];
  return (
    <>
      <h3>{t("What was understood of {file}", { file })}</h3>
      {!summary.isNew && <Notice kind="note">{t("The dataset has all of this already.")}</Notice>}
      {summary.isLineList && (
        <Notice kind="note">{t("Each row is taken for one case. Only the counts will be kept.")}</Notice>
      )}
      {tables.length > 0 && <p>{t("It holds: {tables}.", { tables: tables.join("; ") })}</p>}
      {signal && (
        <Table
          caption={t("Signals")}
          rows={signals}
          columns={[
            { name: t("Signal"), text: true, show: (row) => byStep(title(row.name), row.step) },
            { name: t("Values"), text: true, show: (row) => measures[row.measure] },
            { name: t("Locations"), show: (row) => number(row.locations) },
            { name: t("Dates"), text: true, show: (row) => range(date(row.first), date(row.last)) },
          ]}
        />
      )}
      {signal && signals.length > 1 && (
        <div class="controls">
          <Choice
            label={t("Signal")}
            value={signal.name}
            options={signals.map(({ name }) => [name, title(name)])}
            onChoose={choose}
          />
        </div>
      )}
      {signal && signal.values.length > 0 && <Values signal={signal} />}
      <details>
        <summary>{service.language === "en" ? t("Details") : t("Details, in English")}</summary>
        <div lang="en">
          <List of={summary.details} />
        </div>
      </details>
    </>
  );
}

function Values({ signal: { name, location, values, newest } }: { signal: Schemas["ReadSignal"] }) {
  const dates = [...new Set(newest.map((row) => row.date))].sort().slice(-3);
  const valueIn = (place: string, day: string) =>
    newest.find((row) => row.location === place && row.date === day)?.value;
  return (
    <div class="pair">
      <Chart
        label={`${title(name)}: ${location}`}
        spec={lineChart(
          values.map((row) => ({ ...row, name: location })),
          { title: `${title(name)}: ${location}` },
        )}
      />
      <div>
        <Table
          caption={t("The last values of the largest locations")}
          rows={[...new Set(newest.map((row) => row.location))]}
          columns={[
            { name: t("Location"), text: true, show: (place) => place },
            ...dates.map((day) => ({ name: date(day), show: (place: string) => number(valueIn(place, day)) })),
          ]}
        />
      </div>
    </div>
  );
}
