import { useEffect } from "preact/hooks";
import { type Selection, select, useSelection } from "./address";
import { get } from "./api/client";
import type { Dataset, Overview as Figures, Published } from "./api/types";
import { words } from "./format";
import { Choice, Link } from "./parts/Controls";
import { Load } from "./parts/Load";
import { Notice } from "./parts/Notice";
import { largest, nameOf, placesOf, type Scope } from "./scope";
import { Data } from "./views/Data";
import { Location } from "./views/Location";
import { Overview } from "./views/Overview";
import { Record } from "./views/Record";
import { WhatIf } from "./views/WhatIf";
import { Why } from "./views/Why";

const overview = { id: "overview", name: "Overview", View: Overview };
const views = [
  overview,
  { id: "location", name: "Location", View: Location },
  { id: "why", name: "Why", View: Why },
  { id: "what-if", name: "What if", View: WhatIf },
  { id: "record", name: "Track record", View: Record },
  { id: "data", name: "Data", View: Data },
];

const viewOf = (selection: Selection) => views.find((view) => view.id === selection.view) ?? overview;

// What stops meaning anything when the model, or the dataset, changes.
const ofModel = { model: "", step: "", date: "", horizon: "", covariate: "", change: "", value: "", from: "" };
const ofDataset = { ...ofModel, target: "", location: "", find: "", sort: "" };

export function App() {
  const selection = useSelection();
  const view = viewOf(selection);
  useEffect(() => {
    document.title = `${view.name} · Bellwether`;
  }, [view]);
  return (
    <>
      <header>
        <h1>Bellwether</h1>
        <nav aria-label="Views">
          {views.map((each) => (
            <Link key={each.id} to={{ view: each.id }} current={each === view}>
              {each.name}
            </Link>
          ))}
        </nav>
      </header>
      <main tabIndex={-1}>
        <Load what="the datasets" on={[]} fetch={() => get<{ datasets: Dataset[] }>("datasets")}>
          {({ datasets }) => <DatasetPage datasets={datasets} selection={selection} />}
        </Load>
      </main>
      <footer>
        <a href="/api/v1/openapi.json">API</a> · <a href="/dashboard/licences.txt">Licences</a>
      </footer>
    </>
  );
}

function DatasetPage({ datasets, selection }: { datasets: Dataset[]; selection: Selection }) {
  const dataset =
    datasets.find((each) => each.name === selection.dataset) ??
    datasets.find((each) => each.forecasts.length > 0) ??
    datasets[0];
  if (!dataset) {
    return (
      <Notice kind="empty">The store has no dataset yet. Run “bellwether up FILE”, or “bellwether up --demo”.</Notice>
    );
  }
  return (
    <Load what="the dataset" on={[dataset.name]} fetch={() => mostUnusualOf(dataset)}>
      {({ unusual }) => <TargetPage {...{ datasets, dataset, selection, unusual }} />}
    </Load>
  );
}

/** The target that the page opens on, if any is unusual. A briefing that fails says so in its own card. */
async function mostUnusualOf(dataset: Dataset): Promise<{ unusual?: string }> {
  if (new Set(dataset.forecasts.map(({ target }) => target)).size < 2) {
    return {};
  }
  const figures = await get<Figures>(`datasets/${dataset.name}/overview`, { limit: 1 }).catch(() => undefined);
  return { unusual: figures?.briefing?.unusual[0]?.target };
}

interface TargetPageProps {
  datasets: Dataset[];
  dataset: Dataset;
  selection: Selection;
  unusual?: string;
}

function TargetPage({ datasets, dataset, selection, unusual }: TargetPageProps) {
  const targets = dataset.forecasts.map((published) => published.target);
  const withModel = dataset.forecasts.filter(({ model }) => model === selection.model).map(({ target }) => target);
  const candidates = withModel.length > 0 ? withModel : targets;
  const usual = candidates.find((each) => each === unusual) ?? candidates[0];
  const target = targets.find((each) => each === selection.target) ?? usual;
  const choices = dataset.forecasts.filter((published) => published.target === target);
  const published =
    choices.find(
      (each) => each.model === (selection.model ?? each.model) && each.step === (selection.step ?? each.step),
    ) ?? choices[0];
  return (
    <>
      <div class="controls selection">
        <Choice
          label="Dataset"
          value={dataset.name}
          options={datasets.map(({ name }) => [name, name])}
          onChoose={(name) => select({ ...ofDataset, dataset: name })}
        />
        {published && <ModelChoices dataset={dataset} published={published} />}
      </div>
      {dataset.simulated && (
        <Notice kind="simulated">These figures are invented, and say nothing about any real place.</Notice>
      )}
      <Unknown kind="dataset" asked={selection.dataset} shown={dataset.name} />
      {published ? (
        <>
          <Unknown kind="target" asked={selection.target} shown={published.target} />
          <Unknown kind="model" asked={selection.model} shown={published.model} />
          <Load what="the locations" on={[dataset.name, published.target]} fetch={() => placesOf(dataset, published)}>
            {(places) => (
              <ViewPage
                {...{ selection, dataset, published, places }}
                place={places.find((place) => place.code === selection.location) ?? largest(places)}
              />
            )}
          </Load>
        </>
      ) : (
        <Notice kind="empty">No forecast has been published for {dataset.name}. Run “bellwether forecast”.</Notice>
      )}
    </>
  );
}

function ModelChoices({ dataset, published }: { dataset: Dataset; published: Published }) {
  const targets = [...new Set(dataset.forecasts.map((each) => each.target))];
  const choices = dataset.forecasts.filter((each) => each.target === published.target);
  const mixed = choices.some((each) => each.step !== published.step);
  return (
    <>
      <Choice
        label="Target"
        value={published.target}
        options={targets.map((each) => [each, words(each)])}
        onChoose={(target) => select({ ...ofModel, dataset: dataset.name, target })}
      />
      <Choice
        label="Model"
        value={`${published.model} ${published.step}`}
        options={choices.map(({ model, step }) => [`${model} ${step}`, mixed ? `${model}, by ${step}` : model])}
        onChoose={(value) =>
          select({
            ...ofModel,
            dataset: dataset.name,
            target: published.target,
            model: value.split(" ")[0],
            step: value.split(" ")[1],
          })
        }
      />
    </>
  );
}

function ViewPage(scope: Scope) {
  const { selection, places, place } = scope;
  const view = viewOf(selection);
  return (
    <>
      <Unknown kind="location" asked={selection.location} shown={place.code} />
      {view !== overview && (
        <div class="controls selection">
          <Choice
            label="Location"
            value={place.code}
            options={places.map((each) => [each.code, nameOf(each)])}
            onChoose={(location) => select({ location })}
          />
        </div>
      )}
      <view.View {...scope} />
    </>
  );
}

/** A shared address may name what is no longer there. Showing something else without a word would mislead. */
function Unknown({ kind, asked, shown }: { kind: string; asked?: string; shown: string }) {
  return asked === undefined || asked === shown ? null : (
    <Notice kind="note">
      There is no {kind} “{asked}” here, so {shown} is shown.
    </Notice>
  );
}
