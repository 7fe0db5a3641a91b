import { select } from "../address";
import { get, getAll, getHistory, getRun, queryOf } from "../api/client";
import type { Overview as Figures, Forecast, Run } from "../api/types";
import { date, title } from "../format";
import { counted, t } from "../language";
import { Card, Choice } from "../parts/Controls";
import { Load } from "../parts/Load";
import { isOld, Notice, Provenance, RunNotices } from "../parts/Notice";
import { identityOf, type Scope } from "../scope";
import { steps } from "../steps";
import { ForecastPicture, Sentences } from "./ForecastPicture";
import { BriefingCard } from "./overview/BriefingCard";
import { LocationTable } from "./overview/LocationTable";
import { MapCard } from "./overview/MapCard";
import { rowsOf } from "./overview/rows";
import { Summary } from "./overview/Summary";

export function Overview(scope: Scope) {
  const { dataset, published, selection } = scope;
  const route = `datasets/${dataset.name}`;
  const horizon = /^\d{1,2}$/.test(selection.horizon ?? "") ? selection.horizon : undefined;
  const fetch = async () => {
    const run = await get<Run>(`${route}/forecasts`, { ...queryOf(published), limit: 1 });
    const overview = await getAll<"locations", Figures>(`${route}/overview`, "locations", { run: run.run, horizon });
    const ofLead = overview.lead
      ? await getRun(dataset.name, published, { run: run.run, location: overview.lead })
      : undefined;
    return { run, overview, lead: ofLead?.forecasts[0] };
  };
  return (
    <Load what={t("the forecasts")} on={identityOf(scope).slice(0, -1)} again={horizon} fetch={fetch}>
      {(answer) => <Forecasts scope={scope} horizon={horizon} {...answer} />}
    </Load>
  );
}

interface Props {
  scope: Scope;
  run: Run;
  overview: Figures;
  lead?: Forecast;
  horizon?: string;
}

function Forecasts({ scope, run, overview, lead, horizon }: Props) {
  const { dataset, published, places, selection } = scope;
  const horizons: { horizon: number; targetEndDate: string }[] = lead?.classes ?? lead?.horizons ?? [];
  const day = overview.locations[0]?.figures.date;
  const rows = rowsOf(overview, run, places);
  const stale = overview.locations.filter((standing) => standing.stale).length;
  const noLevel = rows.every((row) => !row.standing?.level) && lead?.outlook?.level.reason;
  const about = [
    t("Those that need attention come first."),
    !lead?.class && t("The chance of growth is that of the trend, whichever date is shown."),
    noLevel && `${t("There are no levels.")} ${noLevel}`,
  ];
  return (
    <>
      <RunNotices run={run} />
      {stale > 0 && !isOld(run) && (
        <Notice kind="stale">
          {t("The data of {locations} are overdue. The table says which.", {
            locations: counted(stale, "{count} location", "{count} locations"),
          })}
        </Notice>
      )}
      {!lead && (
        <Notice kind="empty">
          {t("{model} could forecast no location. The table gives the reasons.", { model: run.model })}
        </Notice>
      )}
      <div class="cards">
        <BriefingCard dataset={dataset} />
        <Summary scope={scope} run={run} overview={overview} horizon={horizon} />
        <div class="pair wide">
          <MapCard scope={scope} rows={rows} lead={lead} />
          {lead && (
            <Card title={`${title(published.target)}: ${lead.name ?? lead.location}`}>
              <Load
                what={t("the history")}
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
          title={t("Every location, for {period}", {
            period: steps[lead?.class ? "week" : published.step].period(day),
          })}
          about={about.filter(Boolean).join(" ")}
          wide
        >
          <div class="controls">
            {horizons.length > 0 && (
              <Choice
                label={t("Forecast for")}
                value={horizon ?? String(horizons.at(-1)?.horizon)}
                options={horizons.map((each) => [String(each.horizon), date(each.targetEndDate)])}
                onChoose={(value) => select({ horizon: value })}
              />
            )}
            <label>
              {t("Find a location")}
              <input
                type="search"
                value={selection.find ?? ""}
                onInput={(event) => select({ find: event.currentTarget.value }, true)}
              />
            </label>
          </div>
          <LocationTable scope={scope} rows={rows} byClass={lead?.class !== undefined} />
        </Card>
      </div>
    </>
  );
}
