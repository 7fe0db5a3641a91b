import { getHistory, getRun } from "../api/client";
import type { Forecast, Horizon, Observation, Run } from "../api/types";
import { Chart } from "../charts/Chart";
import { forecastChart } from "../charts/forecast";
import { bandsOf } from "../distribution";
import { date, percent, range, title } from "../format";
import { t } from "../language";
import { Level, Trend } from "../parts/Badges";
import { Card } from "../parts/Controls";
import { Downloads } from "../parts/Downloads";
import { Load } from "../parts/Load";
import { Provenance, RunNotices, Withheld } from "../parts/Notice";
import { type Column, Table } from "../parts/Table";
import { type Amount, amountOf, identityOf, nameOf, peersOf, type Scope } from "../scope";
import { ForecastPicture, Sentences, titleOf } from "./ForecastPicture";
import { Beds, Changes, Groups } from "./location/Context";
import { Earlier } from "./location/Earlier";
import { Reproduction } from "./location/Reproduction";

interface Shown {
  scope: Scope;
  run: Run;
  history: Observation[];
}

export function Location(scope: Scope) {
  const { dataset, published, place } = scope;
  const fetch = async () => {
    const run = await getRun(dataset.name, published, { location: place.code });
    return [run, run.forecasts.length > 0 ? await getHistory(dataset.name, published, place.code, run.asOf) : []] as [
      Run,
      Observation[],
    ];
  };
  return (
    <Load what={t("the forecast")} on={identityOf(scope)} fetch={fetch}>
      {([run, history]) => {
        const [forecast, shown] = [run.forecasts[0], { scope, run, history }];
        return (
          <>
            <RunNotices run={run} forecast={forecast} />
            <div class="cards">
              <Card title={`${title(published.target)}: ${nameOf(place)}`} wide>
                {forecast?.outlook && (
                  <>
                    <p class="legend">
                      {forecast.outlook.level.now && <Level level={forecast.outlook.level.now} />}
                      {forecast.outlook.trend.label && <Trend trend={forecast.outlook.trend.label} />}
                    </p>
                    <Sentences of={forecast} />
                  </>
                )}
                {forecast ? (
                  <ForecastPicture scope={scope} forecast={forecast} history={history} />
                ) : (
                  <Withheld run={run} />
                )}
                <Provenance run={run} />
                <Downloads files={filesOf(shown)} />
              </Card>
              {forecast && forecast.horizons.length > 0 && (
                <>
                  <Card title={t("The forecast in figures")}>
                    <Table
                      caption={t("The forecast by date")}
                      columns={horizonColumns(amountOf(scope))}
                      rows={forecast.horizons}
                    />
                  </Card>
                  <Changes scope={scope} run={run} />
                  <Groups scope={scope} run={run} />
                  <Reproduction scope={scope} run={run} forecast={forecast} />
                  <Beds forecast={forecast} />
                  <Nowcast forecast={forecast} amount={amountOf(scope)} />
                  <Compared {...shown} origin={forecast.newestDatum} />
                </>
              )}
              <Earlier scope={scope} wide={!forecast?.horizons.length} />
            </div>
          </>
        );
      }}
    </Load>
  );
}

const horizonColumns = (amount: Amount): Column<Horizon>[] => [
  { name: t("Date"), text: true, show: (row) => date(row.targetEndDate) },
  { name: t("Median"), show: (row) => amount(row.median) },
  { name: t("50% interval"), show: (row) => range(amount(bandsOf(row).low50), amount(bandsOf(row).high50)) },
  { name: t("95% interval"), show: (row) => range(amount(bandsOf(row).low95), amount(bandsOf(row).high95)) },
];

function filesOf({ scope: { dataset, published, place }, run }: Shown) {
  const file = (label: string, route: string, query: object, name: string) => ({
    label,
    route: `datasets/${dataset.name}/${route}`,
    query: { ...query, location: place.code, format: "csv" },
    name: `${dataset.name}-${published.target}-${place.code}-${name}.csv`,
  });
  return [
    file(t("Download forecast (CSV)"), "forecasts", { run: run.run }, `${run.referenceDate}-${run.model}`),
    file(t("Download history (CSV)"), "observations", { signal: published.target, step: published.step }, "history"),
  ];
}

function Nowcast({ forecast: { nowcast }, amount }: { forecast: Forecast; amount: Amount }) {
  return !nowcast ? null : (
    <Card
      title={t("Nowcast")}
      about={t("The newest values change as late reports arrive. This is where they are expected to settle.")}
    >
      <Table
        caption={t("Reported and expected values")}
        rows={nowcast}
        columns={[
          { name: t("Date"), text: true, show: (week) => date(week.date) },
          { name: t("Reported"), show: (week) => amount(week.reported) },
          { name: t("Nowcast"), show: (week) => amount(week.expected) },
          {
            name: t("95% interval"),
            show: ({ lower, upper }) =>
              lower === undefined || upper === undefined ? "–" : range(amount(lower), amount(upper)),
          },
          {
            name: t("Change"),
            show: (week) => percent(week.reported > 0 ? week.expected / week.reported - 1 : undefined),
          },
        ]}
      />
    </Card>
  );
}

function Compared({ scope, history, origin }: Shown & { origin: string }) {
  const { dataset, published, place } = scope;
  const amount = amountOf(scope);
  const fetch = () => Promise.all(peersOf(scope).map((peer) => getRun(dataset.name, peer, { location: place.code })));
  return (
    <Card title={t("Models compared")} about={t("Each model's newest median, with its 50% interval.")}>
      <Load what={t("the other models")} on={identityOf(scope)} fetch={fetch}>
        {(runs) => {
          const fans = runs.flatMap((run) =>
            run.forecasts
              .filter((each) => !each.class)
              .map((forecast) => ({ name: run.model, forecast, bands: [50 as const] })),
          );
          const medians = fans.map(({ name, forecast }) => `${name} ${amount(forecast.horizons.at(-1)?.median)}`);
          return (
            <Chart
              label={t("The models' last medians: {medians}.", { medians: medians.join(", ") })}
              spec={forecastChart({ history, step: published.step, title: titleOf(published), fans, origin, amount })}
            />
          );
        }}
      </Load>
    </Card>
  );
}
