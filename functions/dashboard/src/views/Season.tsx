import { get, queryOf } from "../api/client";
import type { Run, Schemas } from "../api/types";
import { Chart } from "../charts/Chart";
import { type Course, seasonChart } from "../charts/season";
import { bandsOf } from "../distribution";
import { chance, date, number, range, title } from "../format";
import { t } from "../language";
import { Level } from "../parts/Badges";
import { Card, List } from "../parts/Controls";
import { Load } from "../parts/Load";
import { Warnings, Withheld } from "../parts/Notice";
import { Table } from "../parts/Table";
import { type Amount, amountOf, estimated, identityOf, nameOf, type Scope } from "../scope";
import { byStep } from "../steps";
import { BedsTogether } from "./season/BedsTogether";
import { Impacts } from "./season/Impacts";

type Figures = Schemas["LocationSeason"];

export function Season(scope: Scope) {
  const { dataset, published, place } = scope;
  const [route, amount] = [`datasets/${dataset.name}`, amountOf(scope)];
  const fetch = async () => {
    const run = await get<Run>(`${route}/forecasts`, { ...queryOf(published), location: place.code });
    if (run.withheld[0]?.byEditor) {
      return { ...run, levels: [], seasons: [], scenarios: [] };
    }
    // A season is by week or month, so a forecast of days or of classes is made again for it.
    const isOwn =
      run.step !== "day" &&
      !run.forecasts[0]?.class &&
      dataset.signals.some((signal) => signal.name === run.target && signal.measure !== "total");
    return get<Schemas["SeasonView"]>(`${route}/season`, {
      location: place.code,
      ...(isOwn ? { run: run.run } : { target: run.target }),
    });
  };
  return (
    <Load what={t("the season")} on={identityOf(scope)} fetch={fetch}>
      {(view) => {
        const [season, axis] = [view.seasons[0], byStep(title(view.target), view.step)];
        return (
          <>
            <Warnings of={view.warnings} />
            <div class="cards">
              <Card title={t("The season: {place}", { place: nameOf(place) })} wide>
                {season ? <Picture season={season} axis={axis} amount={amount} /> : <Withheld run={view} />}
              </Card>
              {season && <Details season={season} amount={amount} />}
              {season && <BedsTogether {...scope} />}
              {season && view.scenarios?.length ? (
                <Impacts scenarios={view.scenarios} axis={axis} amount={amount} />
              ) : null}
            </div>
          </>
        );
      }}
    </Load>
  );
}

function Picture({ season, axis, amount }: { season: Figures; axis: string; amount: Amount }) {
  const dated = (values: (number | null)[]) =>
    values.flatMap((value, period) => (value === null ? [] : [{ date: season.dates[period] ?? "", value }]));
  const ahead = season.periods.map((period) => {
    const { low90, median, high90 } = bandsOf(period);
    return { date: period.date, value: median, lower: low90, upper: high90 };
  });
  const courses: Course[] = [
    ...season.earlier.map(({ values }) => ({
      name: t("Earlier years"),
      points: dated(values),
      kind: "earlier" as const,
    })),
    { name: t("Reported"), points: dated(season.reported), kind: "reported" },
    { name: t("Median forecast"), points: ahead },
  ];
  return (
    <>
      <List of={season.sentences} />
      <Chart label={t("The season, with earlier ones behind it")} spec={seasonChart(courses, axis, amount)} />
      <p class="aside">
        {t("The band is the 90% interval. The median of many paths is flatter than any one season will be.")}
      </p>
    </>
  );
}

function Details({ season: { earlier, levels }, amount }: { season: Figures; amount: Amount }) {
  return (
    <>
      {earlier.length > 0 && (
        <Card title={t("Earlier years")}>
          <Table
            caption={t("The same stretch of earlier years")}
            rows={earlier}
            columns={[
              { name: t("Season"), text: true, show: (row) => range(date(row.from), date(row.to)) },
              {
                name: earlier[0]?.total === undefined ? t("Mean") : t("Total"),
                show: (row) => amount(row.total ?? row.mean),
              },
              { name: t("Peak"), show: (row) => amount(row.peak) },
              { name: t("Chance that this one is larger"), show: (row) => chance(row.chanceAbove) },
            ]}
          />
        </Card>
      )}
      {levels.length > 0 && (
        <Card title={t("Time at each level or above")} about={t("In the whole season, with 90% intervals.")}>
          <Table
            caption={t("Time at each level or above")}
            rows={levels}
            columns={[
              { name: t("Level"), text: true, show: (row) => <Level level={row.level} /> },
              { name: t("Chance of reaching it"), show: (row) => chance(row.chance) },
              {
                name: t("Weeks or months"),
                show: (row) => estimated(row.periods, (value) => number(Math.round(value ?? 0))),
              },
            ]}
          />
        </Card>
      )}
    </>
  );
}
