import { useState } from "preact/hooks";
import { get, getAll, getHistory, post } from "../../api/client";
import type { Dataset, Overview, Published, Run, Schemas, Standing } from "../../api/types";
import { Chart } from "../../charts/Chart";
import { forecastChart } from "../../charts/forecast";
import { date, none, title } from "../../format";
import { t } from "../../language";
import { Card, Choice, List } from "../../parts/Controls";
import { Load } from "../../parts/Load";
import { Notes, Notice, RunNotices } from "../../parts/Notice";
import { Table } from "../../parts/Table";
import { amountOf } from "../../scope";
import { byStep } from "../../steps";
import { useAction, withFields } from "./action";

type Waiting = Schemas["WaitingDraft"];

const datesOffered = 60;

interface Props {
  dataset: Dataset;
  draft: Waiting;
  /** Whether newer drafts are being made. */
  isWaiting: boolean;
}

/** A draft beside the run that is served, and all that an editor can do with it. No number can be typed over. */
export function Draft({ dataset, draft, isWaiting }: Props) {
  const [act, outcome] = useAction();
  const [chosen, choose] = useState<string>();
  const [withheld, setWithheld] = useState<Record<string, string>>({});
  const route = `datasets/${dataset.name}`;
  const overviewOf = (run: string) => getAll<"locations", Overview>(`${route}/overview`, "locations", { run });
  const fetch = () => Promise.all([overviewOf(draft.run), draft.served ? overviewOf(draft.served) : undefined]);
  const approve = withFields(({ note }) => {
    const places = Object.entries(withheld).map(([location, reason]) => ({ location, reason }));
    return act(post(`${route}/approvals`, { run: draft.run, note, withheld: places }));
  });
  return (
    <Card
      title={t("Draft: {title}", { title: byStep(title(draft.target), draft.step) })}
      about={t("Made by {model} from the data released by {date}.", { model: draft.model, date: date(draft.asOf) })}
      wide
    >
      <Load what={t("the draft")} on={[draft.run, draft.served]} fetch={fetch}>
        {([own, served]) => {
          const place = own.locations.find((each) => each.location === (chosen ?? own.lead));
          return (
            <>
              <p class="headline">{own.headline.join(" ")}</p>
              <Notes of={own.notes ?? []} />
              <Comparison own={own} served={served} withheld={withheld} />
              {place && (
                <>
                  <div class="controls">
                    <Choice
                      label={t("Look at")}
                      value={place.location}
                      options={own.locations.map((each) => [each.location, each.name])}
                      onChoose={choose}
                    />
                  </div>
                  <Place dataset={dataset} draft={draft} place={place} />
                  <Withholding place={place} withheld={withheld} onChange={setWithheld} />
                </>
              )}
            </>
          );
        }}
      </Load>
      {draft.isOutdated && !isWaiting && (
        <Notice kind="stale">{t("The data have changed since this draft was made, so it cannot be approved.")}</Notice>
      )}
      <form onSubmit={approve}>
        <label>
          {t("A note for readers")}
          <textarea name="note" rows={2} maxLength={1000} />
        </label>
        <div class="controls">
          <button type="submit" disabled={isWaiting || draft.isOutdated}>
            {t("Approve and publish")}
          </button>
        </div>
      </form>
      {outcome}
    </Card>
  );
}

function Comparison({ own, served, withheld }: { own: Overview; served?: Overview; withheld: Record<string, string> }) {
  const before = new Map(served?.locations.map((standing) => [standing.location, standing]));
  const forecastOf = (standing?: Standing) =>
    standing ? `${standing.figures.forecast} (${standing.figures.range})` : none;
  const dateOf = (overview?: Overview) => date(overview?.locations[0]?.figures.date);
  return (
    <Table
      caption={t("The draft beside the published forecast")}
      rows={own.locations}
      columns={[
        {
          name: t("Location"),
          text: true,
          show: (row) => (
            <>
              {row.name}
              {row.newest?.unusual && <strong class="flag"> {t("Unusual")}</strong>}
              {row.newest?.surprise === "missed-report" && <strong class="flag"> {t("Report missed?")}</strong>}
            </>
          ),
        },
        { name: t("Latest"), show: (row) => row.figures.latest },
        {
          name: t("Draft, for {date}", { date: dateOf(own) }),
          show: (row) => (Object.hasOwn(withheld, row.location) ? t("Withheld") : forecastOf(row)),
        },
        ...(served
          ? [
              {
                name: t("Published, for {date}", { date: dateOf(served) }),
                show: (row: Standing) => forecastOf(before.get(row.location)),
              },
            ]
          : []),
      ]}
    />
  );
}

/** One place's two forecasts, and the way to leave one of its values out. */
function Place({ dataset, draft, place: { location, name } }: { dataset: Dataset; draft: Waiting; place: Standing }) {
  const [act, outcome] = useAction();
  const published: Published = { ...draft, runsScenarios: false };
  const [route, amount] = [`datasets/${dataset.name}`, amountOf({ dataset, published })];
  const runOf = (run: string) => get<Run>(`${route}/forecasts`, { run, location });

  // A value is excluded at the step at which it was reported.
  const step = dataset.signals.find((signal) => signal.name === draft.target)?.step ?? draft.step;
  const fetch = () =>
    Promise.all([
      runOf(draft.run),
      draft.served ? runOf(draft.served).catch(() => undefined) : undefined,
      getHistory(dataset.name, published, location),
      getHistory(dataset.name, { ...published, step }, location),
    ]);
  const exclude = withFields(({ date, reason }) =>
    act(post(`${route}/exclusions`, { signal: draft.target, location, date, reason })),
  );
  return (
    <Load what={t("the forecast")} on={[draft.run, location]} fetch={fetch}>
      {([own, served, history, reported]) => {
        const [forecast, before] = [own.forecasts[0], served?.forecasts[0]];
        const fans = [
          ...(forecast ? [{ name: t("Draft"), forecast, bands: [50 as const, 95 as const] }] : []),
          ...(before ? [{ name: t("Published"), forecast: before, bands: [] }] : []),
        ];
        return (
          <>
            <RunNotices run={own} forecast={forecast} />
            <Chart
              label={t("{place}: recent values and the forecast", { place: name })}
              spec={forecastChart({
                history,
                step: draft.step,
                title: title(draft.target),
                fans,
                origin: forecast?.newestDatum ?? draft.asOf,
                amount,
              })}
            />
            <List of={forecast?.outlook?.sentences ?? []} />
            <form class="controls" onSubmit={exclude}>
              <label>
                {t("A wrong value")}
                <select name="date">
                  {reported
                    .slice(-datesOffered)
                    .toReversed()
                    .map((row) => (
                      <option key={row.date} value={row.date}>
                        {date(row.date)}: {amount(row.value)}
                      </option>
                    ))}
                </select>
              </label>
              <label>
                {t("Why it is wrong")}
                <input name="reason" maxLength={1000} required />
              </label>
              <button type="submit">{t("Leave it out, and forecast again")}</button>
            </form>
            {outcome}
          </>
        );
      }}
    </Load>
  );
}

interface WithholdingProps {
  place: Standing;
  withheld: Record<string, string>;
  onChange: (withheld: Record<string, string>) => void;
}

function Withholding({ place: { location, name }, withheld, onChange }: WithholdingProps) {
  const others = Object.fromEntries(Object.entries(withheld).filter(([code]) => code !== location));
  return Object.hasOwn(withheld, location) ? (
    <p>
      {t("Withheld: {reason}", { reason: withheld[location] ?? "" })}{" "}
      <button type="button" onClick={() => onChange(others)}>
        {t("Publish it after all")}
      </button>
    </p>
  ) : (
    <form class="controls" onSubmit={withFields(({ reason = "" }) => onChange({ ...others, [location]: reason }))}>
      <label>
        {t("Why its forecast is kept back")}
        <input key={location} name="reason" maxLength={1000} required />
      </label>
      <button type="submit">{t("Withhold {place}", { place: name })}</button>
    </form>
  );
}
