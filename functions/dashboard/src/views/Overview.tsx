import { select } from "../address";
import { getAll, getHistory, getRun } from "../api/client";
import type { Overview as Figures, Run } from "../api/types";
import { addDays, count, date, none, words } from "../format";
import { Card, Choice } from "../parts/Controls";
import { Load } from "../parts/Load";
import { isOld, Notice, Provenance, RunNotices } from "../parts/Notice";
import { amountOf, identityOf, nameOf, type Scope } from "../scope";
import { steps } from "../steps";
import { ForecastPicture, Sentences } from "./ForecastPicture";
import { BriefingCard } from "./overview/BriefingCard";
import { LocationTable } from "./overview/LocationTable";
import { MapCard } from "./overview/MapCard";
import { type Row, rowOf } from "./overview/rows";
import { Summary } from "./overview/Summary";

export function Overview(scope: Scope) {
  const { dataset, published } = scope;
  const fetch = async () => {
    const run = await getRun(dataset.name, published, { limit: 5000 });
    return { run, overview: await getAll<"locations", Figures>(`datasets/${dataset.name}/overview`, "locations", { run: run.run }) };
  };
  return (
    <Load what="the forecasts" on={identityOf(scope).slice(0, -1)} fetch={fetch}>
      {(answer) => <Forecasts scope={scope} {...answer} />}
    </Load>
  );
}

function Forecasts({ scope, run, overview }: { scope: Scope; run: Run; overview: Figures }) {
  const { dataset, published, places, selection } = scope;
  const names = new Map(places.map((place) => [place.code, nameOf(place)]));
  const forecasts = new Map(run.forecasts.map((forecast) => [forecast.location, forecast]));
  const lead = forecasts.get(overview.lead ?? "");
  const horizons: { horizon: number; targetEndDate: string }[] = lead?.classes ?? lead?.horizons ?? [];
  const horizon = horizons.find((each) => String(each.horizon) === selection.horizon) ?? horizons.at(-1);
  const day = horizon?.targetEndDate ?? lead?.class?.targetEndDate ?? "";
  const setting = {
    day,
    today: addDays(run.asOf, run.ageDays ?? 0),
    amount: amountOf(scope),
  };
  const rows: Row[] = [
    ...overview.locations.flatMap((standing) => {
      const forecast = forecasts.get(standing.location);
      return forecast ? [rowOf(forecast, standing, setting)] : [];
    }),
    ...run.withheld.map(({ location, reason }) => ({
      code: location,
      name: names.get(location) ?? location,
      outlook: none,
      status: `Withheld: ${reason}`,
    })),
  ];
  const stale = run.forecasts.filter((forecast) => forecast.stale).length;
  const noLevel = rows.every((row) => !row.standing?.level) && lead?.outlook?.level.reason;

  return (
    <>
      <RunNotices run={run} />
      {stale > 0 && !isOld(run) && (
        <Notice kind="stale">The data of {count(stale, "location")} are overdue. The table says which.</Notice>
      )}
      {!lead && <Notice kind="empty">{run.model} could forecast no location. The table gives the reasons.</Notice>}
      <div class="cards">
        <BriefingCard dataset={dataset} />
        <Summary scope={scope} run={run} overview={overview} />
        <div class="pair wide">
          <MapCard scope={scope} rows={rows} />
          {lead && (
            <Card title={`${words(published.target)}: ${lead.name ?? lead.location}`}>
              <Load
                what="the history"
                on={[run.run, lead.location]}
                fetch={() => getHistory(dataset.name, published, lead.location, run.asOf)}
              >
                {(history) => <ForecastPicture scope={scope} forecast={lead} history={history} />}
              </Load>
              <Sentences of={lead} />
              <Provenance run={run} />
            </Card>
          )}
        </div>
        <Card
          title={`Every location, for ${steps[lead?.class ? "week" : published.step].period(day)}`}
          about={`Those that need attention come first. ${lead?.class ? "" : "The chance of growth is that of the trend, whichever date is shown."} ${noLevel ? `There are no levels. ${noLevel}` : ""}`}
          wide
        >
          <div class="controls">
            {horizon && (
              <Choice
                label="Forecast for"
                value={String(horizon.horizon)}
                options={horizons.map((each) => [String(each.horizon), date(each.targetEndDate)])}
                onChoose={(value) => select({ horizon: value })}
              />
            )}
            <label>
              Find a location
              <input
                type="search"
                value={selection.find ?? ""}
                onInput={(event) => select({ find: event.currentTarget.value }, true)}
              />
            </label>
          </div>
          <LocationTable scope={scope} rows={rows} />
        </Card>
      </div>
    </>
  );
}
