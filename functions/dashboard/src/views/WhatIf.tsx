import { select } from "../address";
import { ApiError, get, getRuns, post, queryOf } from "../api/client";
import type { Published, Scenario, Schemas } from "../api/types";
import { date, title } from "../format";
import { counted, t } from "../language";
import { Card, Choice } from "../parts/Controls";
import { Load } from "../parts/Load";
import { Notice, Withheld } from "../parts/Notice";
import { Table } from "../parts/Table";
import { amountOf, identityOf, nameOf, type Scope } from "../scope";
import { byStep } from "../steps";
import { Impacts } from "./season/Impacts";
import { ChangeForm } from "./what-if/ChangeForm";
import {
  type Asked,
  assumedIn,
  type Change,
  changeIn,
  isOfVaccine,
  listIn,
  seasonLevers,
  textOf,
} from "./what-if/scenario";

const mostBeside = 2;

interface Options {
  /** The published forecast whose covariates can be changed, if there is one. */
  able?: Published;
  asOf: string;
  covariates: string[];
  unproven: string[];
}

export function WhatIf(scope: Scope) {
  const { dataset, published } = scope;
  const able = published.runsScenarios
    ? published
    : dataset.forecasts.find((each) => each.target === published.target && each.runsScenarios);
  // A scenario starts from the published run's date, so that its unchanged run is the forecast on the other views.
  const fetch = async (): Promise<Options> => {
    const asOf = (await getRuns(dataset.name, able ?? published))[0]?.asOf ?? "";
    const own =
      able && (await get<Schemas["ScenarioOptions"]>(`datasets/${dataset.name}/scenarios`, { ...queryOf(able), asOf }));
    return { able, asOf, covariates: own?.covariates ?? [], unproven: own?.unproven ?? [] };
  };
  return (
    <Load what={t("the levers")} on={identityOf(scope).slice(0, -1)} fetch={fetch}>
      {(options) => <Experiment scope={scope} options={options} />}
    </Load>
  );
}

function Experiment({ scope, options }: { scope: Scope; options: Options }) {
  const { published, place, selection } = scope;
  const isOverSeason = selection.over === "season" || !options.able;
  const levers = isOverSeason ? Object.keys(seasonLevers) : options.covariates;
  const lever = levers.find((each) => each === selection.covariate) ?? levers[0] ?? "";
  const [others, beside] = [listIn<Change>(selection.with), listIn<Asked>(selection.beside).slice(0, mostBeside)];
  const asked: Asked = { changes: [...others, changeIn(lever, selection)], over: isOverSeason ? "season" : undefined };
  const hasVaccine = [asked, ...beside].some((each) => each.changes?.some((change) => isOfVaccine(change?.covariate)));
  const blank = { change: "", value: "", from: "", until: "" };

  // A season's levers may need figures that only the reader has, so they wait to be run.
  const isToRun = !isOverSeason || selection.change !== undefined || selection.value !== undefined;
  const all = [...beside, ...(isToRun ? [asked] : [])];
  return (
    <div class="cards">
      <Card title={t("What if: {place}", { place: nameOf(place) })} wide>
        {options.able && (
          <div class="controls">
            <Choice
              label={t("Over")}
              value={isOverSeason ? "season" : ""}
              options={[
                ["", t("The short forecast of {model}", { model: options.able.model })],
                ["season", t("The season")],
              ]}
              onChoose={(over) => select({ ...blank, over, covariate: "", with: "", beside: "" })}
            />
          </div>
        )}
        <ChangeForm
          {...{ selection, lever, levers, isOverSeason, hasVaccine }}
          unproven={options.unproven}
          asOf={options.asOf}
        />
        <div class="controls">
          {isToRun && (
            <button type="button" onClick={() => select({ ...blank, with: textOf(asked.changes) })}>
              {t("Add another change to it")}
            </button>
          )}
          {isToRun && beside.length < mostBeside && (
            <button type="button" onClick={() => select({ ...blank, with: "", beside: textOf([...beside, asked]) })}>
              {t("Keep it, and compare another")}
            </button>
          )}
          {others.length > 0 && (
            <button type="button" onClick={() => select({ with: "" })}>
              {counted(others.length, "Drop its {count} other change", "Drop its {count} other changes")}
            </button>
          )}
        </div>
      </Card>
      {all.length > 0 && (
        <Load
          what={t("the scenarios")}
          on={[...identityOf(scope), all, assumedIn(selection)]}
          fetch={() => runAll(scope, options, all)}
        >
          {(results) => (
            <Results
              scope={scope}
              results={results}
              beside={beside}
              isOwn={published === options.able || isOverSeason}
            />
          )}
        </Load>
      )}
    </div>
  );
}

/** One after another, since the service runs only a few models at once. */
async function runAll(
  { dataset, published, place, selection }: Scope,
  { able, asOf }: Options,
  all: Asked[],
): Promise<Scenario[]> {
  const results: Scenario[] = [];
  for (const asked of all) {
    const body = {
      ...asked,
      ...(able && !asked.over ? queryOf(able) : { target: published.target }),
      location: place.code,
      assumed: assumedIn(selection),
    };
    const run = (asOf?: string) => post<Scenario>(`datasets/${dataset.name}/scenarios`, { ...body, asOf });

    // An archive is forecast from where it ends, which is before it was released.
    results.push(
      await run(asOf).catch((error) =>
        error instanceof ApiError && error.status === 404 ? run() : Promise.reject(error),
      ),
    );
  }
  return results;
}

function Results({
  scope,
  results,
  beside,
  isOwn,
}: {
  scope: Scope;
  results: Scenario[];
  beside: Asked[];
  isOwn: boolean;
}) {
  const [last, amount] = [results.at(-1), amountOf(scope)];
  if (!last?.impacts[0]) {
    return last && <Withheld run={last.unchanged} />;
  }
  const scenarios = results.map((result, index) => ({
    ...result,
    name: t("Scenario {letter}", { letter: "ABC"[index] ?? "" }),
    impact: result.impacts[0],
    onDrop: index < beside.length ? () => select({ beside: textOf(beside.toSpliced(index, 1)) }) : undefined,
  }));
  return (
    <>
      {!isOwn && (
        <div class="wide">
          <Notice kind="note">
            {t("{chosen} has no covariates to change, so {model} is used here.", {
              chosen: scope.published.model,
              model: last.unchanged.model,
            })}
          </Notice>
        </div>
      )}
      <Impacts scenarios={scenarios} axis={byStep(title(last.unchanged.target), last.unchanged.step)} amount={amount} />
      <Card title={t("The difference: {change}", { change: last.title })} wide>
        <Table
          caption={t("Medians of both runs")}
          rows={last.differences}
          columns={[
            { name: t("Date"), text: true, show: (row) => date(row.targetEndDate) },
            { name: t("Unchanged"), show: (row) => amount(row.unchanged) },
            { name: t("Scenario"), show: (row) => amount(row.scenario) },
            { name: t("Difference"), show: (row) => (row.difference > 0 ? "+" : "") + amount(row.difference) },
          ]}
        />
      </Card>
    </>
  );
}
