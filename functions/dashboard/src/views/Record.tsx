import { select } from "../address";
import { get } from "../api/client";
import type { ModelScores, TrackRecord } from "../api/types";
import { Chart } from "../charts/Chart";
import { barChart, lineChart } from "../charts/plain";
import { date, number, percent, ratio } from "../format";
import { counted, t } from "../language";
import { Card, Choice } from "../parts/Controls";
import { Load } from "../parts/Load";
import { Notice } from "../parts/Notice";
import { Table } from "../parts/Table";
import { nameOf, type Scope } from "../scope";

const relative = t("Score as a share of the baseline's");

export function Record({ dataset, published, place, selection }: Scope) {
  const query = {
    target: published.target,
    step: published.step,
    location: selection.scope === "location" ? place.code : undefined,
  };
  return (
    <>
      <div class="controls selection">
        <Choice
          label={t("Scores for")}
          value={selection.scope ?? ""}
          options={[
            ["", t("All locations")],
            ["location", nameOf(place)],
          ]}
          onChoose={(scope) => select({ scope })}
        />
      </div>
      <Load
        what={t("the scores")}
        on={[dataset.name, query]}
        fetch={() => get<TrackRecord>(`datasets/${dataset.name}/scores`, query)}
      >
        {(record) => (
          <>
            {record.revisedData && (
              <Notice kind="note">
                {t("These forecasts were made from revised data, which were not known in this form at the time.")}
              </Notice>
            )}
            <div class="cards">
              {record.classes.length > 0 && <Classes record={record} />}
              {record.models.length > 0 && (
                <Scores record={record} chosen={record.models.find((each) => each.model === published.model)} />
              )}
              {record.season && (
                <Card title={t("The season, beside earlier years")}>
                  <p>
                    {t(
                      "Beyond the short forecast, the season's error was {ratio} of that of the same periods in earlier years, and its 95% intervals held {coverage}. Forecasts scored: {tasks}. Dates that they were made on: {runs}.",
                      {
                        ratio: ratio(record.season.relativeLogWis),
                        coverage: percent(record.season.coverage95),
                        tasks: record.season.tasks,
                        runs: record.season.runs,
                      },
                    )}
                  </p>
                </Card>
              )}
              {record.nowcast && (
                <Card title={t("Nowcasts of the newest value")}>
                  <p>
                    {counted(
                      record.nowcast.tasks,
                      "In {count} nowcast of a newest value, the mean error was {error}, against {reported} for the value as reported.",
                      "In {count} nowcasts of a newest value, the mean error was {error}, against {reported} for the value as reported.",
                      { error: number(record.nowcast.error), reported: number(record.nowcast.errorAsReported) },
                    )}{" "}
                    {record.nowcast.coverage95 !== undefined &&
                      t("The 95% intervals held {coverage}.", { coverage: percent(record.nowcast.coverage95) })}
                  </p>
                </Card>
              )}
            </div>
            {record.models.length + record.classes.length === 0 && (
              <Notice kind="empty">
                {t("No forecast can be scored yet: the values that they forecast have not been published.")}
              </Notice>
            )}
          </>
        )}
      </Load>
    </>
  );
}

function Scores({ record, chosen }: { record: TrackRecord; chosen?: ModelScores }) {
  const points = record.models
    .filter((standing) => standing.model !== "baseline")
    .flatMap(({ model, byReferenceDate }) =>
      byReferenceDate.flatMap(({ referenceDate, relativeWis }) =>
        referenceDate && relativeWis ? [{ name: model, date: referenceDate, value: relativeWis }] : [],
      ),
    );
  const bars =
    chosen?.byHorizon.flatMap(({ horizon, relativeWis }) =>
      relativeWis ? [{ name: `${t("Horizon")} ${horizon}`, value: relativeWis }] : [],
    ) ?? [];
  return (
    <>
      <Card
        title={t("Scores and coverage against the baseline")}
        about={t(
          "The weighted interval score (WIS) on the tasks that each model shares with the baseline, against the data released by {date}. Below 1 beats the baseline. A period that is known to be incomplete is not scored yet.",
          { date: date(record.truthRelease) },
        )}
        wide
      >
        <Table
          caption={t("Scores by model")}
          rows={record.models}
          columns={[
            { name: t("Model"), text: true, show: (row) => row.model },
            { name: t("Relative WIS"), show: (row) => ratio(row.relativeWis) },
            { name: t("On the log scale"), show: (row) => ratio(row.relativeLogWis) },
            { name: t("50% intervals hold"), show: (row) => percent(row.scores.coverage50) },
            { name: t("95% intervals hold"), show: (row) => percent(row.scores.coverage95) },
            { name: t("Shared tasks"), show: (row) => number(row.scores.tasks) },
          ]}
        />
      </Card>
      {points.length > 0 && (
        <Card title={t("By reference date")} about={t("The newest dates have only their first horizons scored.")}>
          <Chart
            label={t("Each model's relative score by reference date.")}
            spec={lineChart(points, { title: relative, level: 1 })}
          />
        </Card>
      )}
      {bars.length > 0 && (
        <Card title={t("By horizon: {model}", { model: chosen?.model ?? "" })}>
          <Chart
            label={t("The relative score by horizon: {scores}.", {
              scores: bars.map((bar) => ratio(bar.value)).join("; "),
            })}
            spec={barChart(bars, relative, ratio)}
          />
        </Card>
      )}
    </>
  );
}

function Classes({ record }: { record: TrackRecord }) {
  return (
    <Card
      title={t("Surge classes against repeating the last class")}
      about={t("A lower ranked probability score (RPS) is better.")}
      wide
    >
      <Table
        caption={t("Scores of class forecasts")}
        rows={record.classes}
        columns={[
          { name: t("Model"), text: true, show: (row) => row.model },
          { name: t("Right"), show: (row) => percent(row.accuracy) },
          { name: t("Last class right"), show: (row) => percent(row.naiveAccuracy) },
          { name: "RPS", show: (row) => number(row.rps) },
          { name: t("Last class's RPS"), show: (row) => number(row.naiveRps) },
          { name: t("Tasks"), show: (row) => number(row.tasks) },
        ]}
      />
    </Card>
  );
}
