import { select } from "../address";
import { getHistory, getRun } from "../api/client";
import type { Run } from "../api/types";
import { Chart } from "../charts/Chart";
import { levelOf, loadOutlines, mapChart } from "../charts/map";
import { chance, count, date, none, number, words } from "../format";
import { Card, Choice, Link, open } from "../parts/Controls";
import { Load } from "../parts/Load";
import { Notice, Provenance, RunNotices } from "../parts/Notice";
import { type Column, Table } from "../parts/Table";
import { identityOf, largest, nameOf, type Scope } from "../scope";
import { steps } from "../steps";
import { ForecastPicture } from "./ForecastPicture";
import { type Row, rowOf } from "./overview/rows";
import { shadesOf } from "./overview/shades";

export function Overview(scope: Scope) {
  return (
    <Load
      what="the forecasts"
      on={identityOf(scope).slice(0, -1)}
      fetch={() => getRun(scope.dataset.name, scope.published, { limit: 5000 })}
    >
      {(run) => <Forecasts scope={scope} run={run} />}
    </Load>
  );
}

function Forecasts({ scope, run }: { scope: Scope; run: Run }) {
  const { dataset, published, places, selection } = scope;
  const names = new Map(places.map((place) => [place.code, nameOf(place)]));
  const forecasts = new Map(run.forecasts.map((forecast) => [forecast.location, forecast]));
  const candidates = places.filter((place) => forecasts.has(place.code));
  const place = candidates.length > 0 ? largest(candidates) : undefined;
  const lead = forecasts.get(place?.code ?? "");
  const horizons = lead?.horizons ?? [];
  const horizon = horizons.find((each) => String(each.horizon) === selection.horizon) ?? horizons.at(-1);
  const day = horizon?.targetEndDate ?? lead?.class?.targetEndDate ?? "";
  const isTotal = published.target.startsWith("cumulative-");
  const rows: Row[] = [
    ...run.forecasts.map((forecast) => rowOf(forecast, forecast.name ?? forecast.location, day, isTotal)),
    ...run.withheld.map(({ location, reason }) => ({
      code: location,
      name: names.get(location) ?? location,
      outlook: none,
      status: `Withheld: ${reason}`,
    })),
  ];
  const stale = run.forecasts.filter((forecast) => forecast.stale).length;
  const classes = lead?.class?.classes.names;
  const level = levelOf(run.forecasts.map((forecast) => forecast.location));
  const when = steps[classes ? "week" : published.step].period(day);
  const columns: Column<Row>[] = [
    {
      name: "Location",
      text: true,
      key: (row) => row.name,
      show: (row) =>
        names.has(row.code) ? <Link to={{ view: "location", location: row.code }}>{row.name}</Link> : row.name,
    },
    { name: "Latest", key: (row) => row.forecast?.newestValue, show: (row) => number(row.forecast?.newestValue) },
    { name: "Forecast", key: (row) => row.size, show: (row) => row.outlook },
    {
      name: classes ? "Chance of a higher class" : "Chance of a rise",
      key: (row) => row.rise,
      show: (row) => chance(row.rise),
    },
    { name: classes ? "Chance of that class" : "95% interval", show: (row) => row.range ?? none },
    {
      name: "Newest datum",
      text: true,
      key: (row) => row.forecast?.ageDays,
      show: (row) => (row.forecast?.stale === false ? row.status : <strong>{row.status}</strong>),
    },
  ];
  const sought = selection.find?.toLowerCase() ?? "";
  const found = rows.filter((row) => `${row.name} ${row.code}`.toLowerCase().includes(sought));
  return (
    <>
      <RunNotices run={run} />
      {stale > 0 && (
        <Notice kind="stale">
          The data of {count(stale, "location")} were overdue when this forecast was made. The table says which.
        </Notice>
      )}
      {!lead && <Notice kind="empty">{run.model} could forecast no location. The table gives the reasons.</Notice>}
      <div class="cards">
        {lead && place && (
          <Card title={`${words(published.target)}: ${nameOf(place)}`} wide={!level}>
            <Load
              what="the history"
              on={identityOf({ ...scope, place })}
              fetch={() => getHistory(dataset.name, published, place.code, run.asOf)}
            >
              {(history) => <ForecastPicture published={published} forecast={lead} history={history} />}
            </Load>
            <Provenance run={run} />
          </Card>
        )}
        {level && (
          <Card title={`${classes ? "Surge class" : isTotal ? "Growth" : "Chance of a rise"} by ${when}`}>
            <Load what="the map" on={[run.run]} fetch={() => loadOutlines(level, [...forecasts.keys()])}>
              {(outlines) => (
                <Chart
                  label="Map of the forecasts. The table below holds the same figures."
                  spec={mapChart(outlines, ...shadesOf(rows, classes, isTotal))}
                  onPick={(location) => open({ view: "location", location })}
                />
              )}
            </Load>
          </Card>
        )}
        <Card
          title={`Every location, for ${when}`}
          about={
            classes ? undefined : "A rise is a value above the latest one, once that is corrected for late reports."
          }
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
          <Table
            caption="Forecasts by location"
            columns={columns}
            rows={found}
            sort={selection.sort ?? "-Latest"}
            onSort={(sort) => select({ sort }, true)}
          />
          {found.length === 0 && <Notice kind="empty">No location matches.</Notice>}
        </Card>
      </div>
    </>
  );
}
