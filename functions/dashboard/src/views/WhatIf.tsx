import { select } from "../address";
import { get, getHistory, getRuns, post, queryOf } from "../api/client";
import type { Observation, Published, Scenario } from "../api/types";
import { Chart } from "../charts/Chart";
import { forecastChart } from "../charts/forecast";
import { addDays, date, number, signed, words } from "../format";
import { Card, Choice } from "../parts/Controls";
import { Load } from "../parts/Load";
import { Notice, Withheld } from "../parts/Notice";
import { Table } from "../parts/Table";
import { identityOf, nameOf, type Scope } from "../scope";
import { titleOf } from "./ForecastPicture";

interface Options {
  asOf: string;
  covariates: string[];
}

/** SIMLR's one lever, which takes -1, 0 or 1. */
const policy = "policy";

export function WhatIf(chosen: Scope) {
  const able = chosen.dataset.forecasts.filter((each) => each.target === chosen.published.target && each.runsScenarios);
  const published = chosen.published.runsScenarios ? chosen.published : able[0];
  if (!published) {
    return (
      <Notice kind="empty">
        A scenario needs seir or simlr, and neither has published a forecast of {chosen.published.target}.
      </Notice>
    );
  }
  // The scenario starts from the published run's date, so that its unchanged run is the forecast on the other views.
  const scope = { ...chosen, published };
  const route = `datasets/${scope.dataset.name}`;
  const fetch = async () => {
    const runs = await getRuns(scope.dataset.name, published);
    return get<Options>(`${route}/scenarios`, { ...queryOf(published), asOf: runs[0]?.asOf });
  };
  return (
    <>
      {published !== chosen.published && (
        <Notice kind="note">
          {chosen.published.model} has no covariates to change, so {published.model} is used here.
        </Notice>
      )}
      <Load what="the covariates" on={identityOf(scope).slice(0, -1)} fetch={fetch}>
        {(options) => <Experiment scope={scope} options={options} />}
      </Load>
    </>
  );
}

function Experiment({ scope, options: { asOf, covariates } }: { scope: Scope; options: Options }) {
  const { dataset, published, place, selection } = scope;
  const covariate = covariates.find((each) => each === selection.covariate) ?? covariates[0] ?? "";
  const holds = covariate === policy || selection.value !== undefined;
  const amount = holds ? (selection.value ?? "1") : (selection.change ?? "-10");
  const from = selection.from ?? addDays(asOf, 1);
  const change = { covariate, from, ...(holds ? { value: Number(amount) } : { scale: 1 + Number(amount) / 100 }) };
  const run = () =>
    Promise.all([
      post<Scenario>(`datasets/${dataset.name}/scenarios`, {
        ...queryOf(published),
        location: place.code,
        asOf,
        changes: [change],
      }),
      getHistory(dataset.name, published, place.code, asOf),
    ]);
  return (
    <div class="cards">
      <Card title={`What if: ${nameOf(place)}`} wide>
        <form
          class="controls"
          onSubmit={(event) => {
            event.preventDefault();
            const form = new FormData(event.currentTarget);
            select({
              from: String(form.get("from")),
              ...(form.has("amount") && { [holds ? "value" : "change"]: String(form.get("amount")) }),
            });
          }}
        >
          <Choice
            label="Covariate"
            value={covariate}
            options={covariates.map((each) => [each, words(each)])}
            onChoose={(each) => select({ covariate: each })}
          />
          {covariate === policy ? (
            <Choice
              label="It"
              value={amount}
              options={[
                ["1", "tightens"],
                ["0", "stays"],
                ["-1", "relaxes"],
              ]}
              onChoose={(value) => select({ value })}
            />
          ) : (
            <>
              <Choice
                label="Kind of change"
                value={holds ? "value" : "change"}
                options={[
                  ["change", "Change by a share"],
                  ["value", "Hold at a value"],
                ]}
                onChoose={(kind) => select({ change: "", value: kind === "value" ? "1" : "" })}
              />
              <label>
                {holds ? "Value" : "Change, %"}
                <input
                  key={`${holds} ${amount}`}
                  name="amount"
                  type="number"
                  step="any"
                  min={holds ? undefined : -100}
                  defaultValue={amount}
                  required
                />
              </label>
            </>
          )}
          <label>
            From
            <input key={from} name="from" type="date" min={asOf} defaultValue={from} required />
          </label>
          <button type="submit">Run</button>
        </form>
      </Card>
      <Load what="both runs" on={[...identityOf(scope), change]} fetch={run}>
        {([result, history]) => <Runs published={published} result={result} history={history} />}
      </Load>
    </div>
  );
}

function Runs({ published, result, history }: { published: Published; result: Scenario; history: Observation[] }) {
  const [unchanged, changed] = [result.unchanged.forecasts[0], result.scenario.forecasts[0]];
  if (!unchanged || !changed) {
    return <Withheld run={result.unchanged} />;
  }
  const fans = [
    { name: "Unchanged", forecast: unchanged, bands: [50 as const] },
    { name: "Scenario", forecast: changed, bands: [50 as const] },
  ];
  return (
    <>
      <Card title="Both runs" about="Medians, with their 50% intervals.">
        <Chart
          label="Both runs. The table holds their medians."
          spec={forecastChart({
            history,
            step: published.step,
            title: titleOf(published),
            fans,
            origin: unchanged.newestDatum,
          })}
        />
        {result.warnings.map((warning) => (
          <Notice key={warning} kind="note">
            {warning}
          </Notice>
        ))}
      </Card>
      <Card title="The difference">
        <Table
          caption="Medians of both runs"
          rows={result.differences}
          columns={[
            { name: "Date", text: true, show: (row) => date(row.targetEndDate) },
            { name: "Unchanged", show: (row) => number(row.unchanged) },
            { name: "Scenario", show: (row) => number(row.scenario) },
            { name: "Difference", show: (row) => signed(row.difference) },
          ]}
        />
      </Card>
    </>
  );
}
