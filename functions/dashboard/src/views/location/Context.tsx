import { get, getRun } from "../../api/client";
import type { Forecast, Run, Schemas } from "../../api/types";
import { Chart } from "../../charts/Chart";
import { barChart, lineChart } from "../../charts/plain";
import { chance, date, days, number } from "../../format";
import { t } from "../../language";
import { Level, Trend } from "../../parts/Badges";
import { Card, Link } from "../../parts/Controls";
import { Load } from "../../parts/Load";
import { Table } from "../../parts/Table";
import { amountOf, identityOf, type Scope } from "../../scope";

export function Beds({ forecast }: { forecast: Forecast }) {
  const { horizons, stayDays, capacity, chanceOverCapacity } = forecast.outlook?.beds ?? {};
  if (!horizons || stayDays === undefined) {
    return null;
  }

  // A capacity far above the need would flatten the chart, and is left to the sentence.
  const isNear = capacity !== undefined && horizons.some(({ occupied }) => capacity <= 2 * occupied.upper);
  const points = horizons.flatMap(({ targetEndDate: day, occupied }) => [
    { name: t("Median"), date: day, value: Math.round(occupied.median) },
    { name: t("95th percentile"), date: day, value: Math.round(occupied.upper) },
    { name: t("5th percentile"), date: day, value: Math.round(occupied.lower) },
    ...(isNear ? [{ name: t("Capacity"), date: day, value: capacity }] : []),
  ]);
  const against =
    capacity === undefined
      ? t("No capacity has been given.")
      : t("The chance of passing the capacity of {capacity} is {chance}.", {
          capacity: number(capacity),
          chance: chance(chanceOverCapacity),
        });
  return (
    <Card title={t("Beds")} about={`${t("Assuming a mean stay of {stay}.", { stay: days(stayDays) })} ${against}`}>
      <Chart
        label={t("Beds occupied, by date. The outlook gives the last figure.")}
        spec={lineChart(points, { title: t("Beds occupied") })}
      />
    </Card>
  );
}

/** The location's age bands, or whatever else divides its people. */
export function Groups({ scope, run }: { scope: Scope; run: Run }) {
  const { dataset, published, places, place } = scope;
  const groups = places
    .filter((each) => each.group && each.parent === place.code)
    .sort((a, b) => a.code.localeCompare(b.code, "en", { numeric: true }));
  const amount = amountOf(scope);
  const fetch = () =>
    Promise.all(groups.map((group) => getRun(dataset.name, published, { run: run.run, location: group.code })));
  const nameOf = (row: Forecast) => groups.find((group) => group.code === row.location)?.group;
  return groups.length === 0 ? null : (
    <Card title={t("By group")}>
      <Load what={t("the groups")} on={identityOf(scope)} fetch={fetch}>
        {(runs) => (
          <Table
            caption={t("Forecasts by group")}
            rows={runs.flatMap((each) => each.forecasts)}
            columns={[
              {
                name: t("Group"),
                text: true,
                show: (row) => <Link to={{ location: row.location }}>{nameOf(row)}</Link>,
              },
              { name: t("Level"), show: (row) => <Level level={row.outlook?.level.now} /> },
              { name: t("Trend"), show: (row) => <Trend trend={row.outlook?.trend.label} /> },
              { name: t("Latest"), show: (row) => amount(row.newestValue) },
              {
                name: date(runs[0]?.forecasts[0]?.horizons.at(-1)?.targetEndDate),
                show: (row) => amount(row.horizons.at(-1)?.median),
              },
            ]}
          />
        )}
      </Load>
    </Card>
  );
}

export function Changes({ scope, run }: { scope: Scope; run: Run }) {
  const amount = amountOf(scope);
  const fetch = () =>
    get<Schemas["ChangesView"]>(`datasets/${scope.dataset.name}/changes`, { run: run.run, location: scope.place.code });
  return (
    <Card title={t("What changed since the last forecast")}>
      <Load what={t("the changes")} on={identityOf(scope)} fetch={fetch}>
        {({ changes: [change], reason }) => {
          const last = change?.periods.at(-1);
          const bars = last && [
            { name: t("New data"), value: last.newData },
            { name: t("Revised data"), value: last.revisedData },
            { name: t("New model version"), value: last.newModel },
          ];
          return (
            <>
              <p>{change?.sentence ?? reason}</p>
              {bars && (
                <Chart
                  label={t("The parts of that change.")}
                  spec={barChart(bars, t("Change in the median"), (value) => (value > 0 ? "+" : "") + amount(value))}
                />
              )}
            </>
          );
        }}
      </Load>
    </Card>
  );
}
