import { select } from "../address";
import { get } from "../api/client";
import type { ModelScores, TrackRecord } from "../api/types";
import { Chart } from "../charts/Chart";
import { barChart, lineChart } from "../charts/plain";
import { date, number, percent, ratio } from "../format";
import { Card, Choice } from "../parts/Controls";
import { Load } from "../parts/Load";
import { Notice } from "../parts/Notice";
import { Table } from "../parts/Table";
import { nameOf, type Scope } from "../scope";

const relative = "Score as a share of the baseline's";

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
          label="Scores for"
          value={selection.scope ?? ""}
          options={[
            ["", "All locations"],
            ["location", nameOf(place)],
          ]}
          onChoose={(scope) => select({ scope })}
        />
      </div>
      <Load
        what="the scores"
        on={[dataset.name, query]}
        fetch={() => get<TrackRecord>(`datasets/${dataset.name}/scores`, query)}
      >
        {(record) => (
          <>
            {record.revisedData && (
              <Notice kind="note">
                These forecasts were made from revised data, which were not known in this form at the time.
              </Notice>
            )}
            <div class="cards">
              {record.classes.length > 0 && <Classes record={record} />}
              {record.models.length > 0 && (
                <Scores record={record} chosen={record.models.find((each) => each.model === published.model)} />
              )}
              {record.nowcast && (
                <Card title="Nowcasts of the newest value">
                  <p>
                    Over {number(record.nowcast.tasks)}, the mean error was {number(record.nowcast.error)}, against{" "}
                    {number(record.nowcast.errorAsReported)} for the value as reported.
                    {record.nowcast.coverage95 !== undefined &&
                      ` The 95% intervals held ${percent(record.nowcast.coverage95)}.`}
                  </p>
                </Card>
              )}
            </div>
            {record.models.length + record.classes.length === 0 && (
              <Notice kind="empty">
                No forecast can be scored yet: the values that they forecast have not been published.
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
      relativeWis ? [{ name: `Horizon ${horizon}`, value: relativeWis }] : [],
    ) ?? [];
  return (
    <>
      <Card
        title="Scores and coverage against the baseline"
        about={`The weighted interval score (WIS) on the tasks that each model shares with the baseline, against the data released by ${date(record.truthRelease)}. Below 1 beats the baseline.`}
        wide
      >
        <Table
          caption="Scores by model"
          rows={record.models}
          columns={[
            { name: "Model", text: true, show: (row) => row.model },
            { name: "Relative WIS", show: (row) => ratio(row.relativeWis) },
            { name: "On the log scale", show: (row) => ratio(row.relativeLogWis) },
            { name: "50% intervals hold", show: (row) => percent(row.scores.coverage50) },
            { name: "95% intervals hold", show: (row) => percent(row.scores.coverage95) },
            { name: "Shared tasks", show: (row) => number(row.scores.tasks) },
          ]}
        />
      </Card>
      {points.length > 0 && (
        <Card title="By reference date" about="The newest dates have only their first horizons scored.">
          <Chart
            label="Each model's relative score by reference date."
            spec={lineChart(points, { title: relative, level: 1 })}
          />
        </Card>
      )}
      {bars.length > 0 && (
        <Card title={`By horizon: ${chosen?.model}`}>
          <Chart
            label={`The relative score by horizon: ${bars.map((bar) => ratio(bar.value)).join(", ")}.`}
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
      title="Surge classes against repeating the last class"
      about="A lower ranked probability score (RPS) is better."
      wide
    >
      <Table
        caption="Scores of class forecasts"
        rows={record.classes}
        columns={[
          { name: "Model", text: true, show: (row) => row.model },
          { name: "Right", show: (row) => percent(row.accuracy) },
          { name: "Last class right", show: (row) => percent(row.naiveAccuracy) },
          { name: "RPS", show: (row) => number(row.rps) },
          { name: "Last class's RPS", show: (row) => number(row.naiveRps) },
          { name: "Tasks", show: (row) => number(row.tasks) },
        ]}
      />
    </Card>
  );
}
