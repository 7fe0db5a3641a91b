import { useState } from "preact/hooks";
import { download, getHistory, getRun } from "../api/client";
import type { Forecast, Horizon, Observation, Run } from "../api/types";
import { Chart } from "../charts/Chart";
import { forecastChart } from "../charts/forecast";
import { bandsOf } from "../distribution";
import { date, number, percent, words } from "../format";
import { Card } from "../parts/Controls";
import { Load } from "../parts/Load";
import { Notice, Provenance, RunNotices, Withheld } from "../parts/Notice";
import { type Column, Table } from "../parts/Table";
import { identityOf, nameOf, peersOf, type Scope } from "../scope";
import { ForecastPicture, titleOf } from "./ForecastPicture";
import { Earlier } from "./location/Earlier";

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
    <Load what="the forecast" on={identityOf(scope)} fetch={fetch}>
      {([run, history]) => {
        const [forecast, shown] = [run.forecasts[0], { scope, run, history }];
        return (
          <>
            <RunNotices run={run} forecast={forecast} />
            <div class="cards">
              {forecast?.outlook && forecast.outlook.sentences.length > 0 && (
                <Card title="Outlook" wide>
                  <p>{forecast.outlook.sentences.join(" ")}</p>
                </Card>
              )}
              <Card title={`${words(published.target)}: ${nameOf(place)}`} wide>
                {forecast ? (
                  <ForecastPicture published={published} forecast={forecast} history={history} />
                ) : (
                  <Withheld run={run} />
                )}
                <Provenance run={run} />
                <Downloads {...shown} />
              </Card>
              {forecast && forecast.horizons.length > 0 && (
                <>
                  <Card title="The forecast in figures">
                    <Table caption="The forecast by date" columns={horizonColumns} rows={forecast.horizons} />
                  </Card>
                  <Nowcast forecast={forecast} />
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

const horizonColumns: Column<Horizon>[] = [
  { name: "Date", text: true, show: (row) => date(row.targetEndDate) },
  { name: "Median", show: (row) => number(row.median) },
  { name: "50% interval", show: (row) => `${number(bandsOf(row).low50)} to ${number(bandsOf(row).high50)}` },
  { name: "95% interval", show: (row) => `${number(bandsOf(row).low95)} to ${number(bandsOf(row).high95)}` },
];

function Downloads({ scope: { dataset, published, place }, run }: Shown) {
  const [fault, setFault] = useState<string>();
  const save = (route: string, query: object, name: string) => () =>
    download(
      `datasets/${dataset.name}/${route}`,
      { ...query, location: place.code, format: "csv" },
      `${dataset.name}-${published.target}-${place.code}-${name}.csv`,
    ).then(
      () => setFault(undefined),
      (error: Error) => setFault(error.message),
    );
  return (
    <>
      <div class="controls">
        <button type="button" onClick={save("forecasts", { run: run.run }, `${run.referenceDate}-${run.model}`)}>
          Download forecast (CSV)
        </button>
        <button
          type="button"
          onClick={save("observations", { signal: published.target, step: published.step }, "history")}
        >
          Download history (CSV)
        </button>
      </div>
      {fault && <Notice kind="error">The download failed. {fault}</Notice>}
    </>
  );
}

function Nowcast({ forecast: { nowcast } }: { forecast: Forecast }) {
  return (
    <Card
      title="Nowcast"
      about="The newest values rise as late reports arrive. This is where past revisions say that they will settle."
    >
      {nowcast ? (
        <Table
          caption="Reported and expected values"
          rows={nowcast}
          columns={[
            { name: "Date", text: true, show: (week) => date(week.date) },
            { name: "Reported", show: (week) => number(week.reported) },
            { name: "Nowcast", show: (week) => number(week.expected) },
            {
              name: "Change",
              show: (week) => percent(week.reported > 0 ? week.expected / week.reported - 1 : undefined),
            },
          ]}
        />
      ) : (
        <Notice kind="empty">A nowcast needs weekly or monthly data with earlier releases to learn from.</Notice>
      )}
    </Card>
  );
}

function Compared({ scope, history, origin }: Shown & { origin: string }) {
  const { dataset, published, place } = scope;
  const fetch = () => Promise.all(peersOf(scope).map((peer) => getRun(dataset.name, peer, { location: place.code })));
  return (
    <Card title="Models compared" about="Each model's newest median, with its 50% interval.">
      <Load what="the other models" on={identityOf(scope)} fetch={fetch}>
        {(runs) => {
          const fans = runs.flatMap((run) =>
            run.forecasts
              .filter((each) => !each.class)
              .map((forecast) => ({ name: run.model, forecast, bands: [50 as const] })),
          );
          const medians = fans.map(({ name, forecast }) => `${name} ${number(forecast.horizons.at(-1)?.median)}`);
          return (
            <Chart
              label={`The models' last medians: ${medians.join(", ")}.`}
              spec={forecastChart({ history, step: published.step, title: titleOf(published), fans, origin })}
            />
          );
        }}
      </Load>
    </Card>
  );
}
