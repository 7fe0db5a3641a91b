import { useEffect } from "preact/hooks";
import { addressOf, type Selection, select, usePinned, useSelection } from "./address";
import { get, getRuns } from "./api/client";
import type { Dataset, Overview as Figures, Published } from "./api/types";
import { title } from "./format";
import { useWatch } from "./freshness";
import { service, t } from "./language";
import { Choice, Link } from "./parts/Controls";
import { Load } from "./parts/Load";
import { English, Notice } from "./parts/Notice";
import { largest, nameOf, placesOf, type Scope } from "./scope";
import { byStep } from "./steps";
import { Data } from "./views/Data";
import { Location } from "./views/Location";
import { Overview } from "./views/Overview";
import { Record } from "./views/Record";
import { Season } from "./views/Season";
import { WhatIf } from "./views/WhatIf";
import { Why } from "./views/Why";
import { Workbench } from "./views/Workbench";

const overview = { id: "overview", name: t("Overview"), View: Overview };
const views = [
  overview,
  { id: "location", name: t("Location"), View: Location },
  { id: "season", name: t("Season"), View: Season },
  { id: "why", name: t("Why"), View: Why },
  { id: "what-if", name: t("What if"), View: WhatIf },
  { id: "record", name: t("Track record"), View: Record },
  { id: "data", name: t("Data"), View: Data },
];
const workbench = { id: "workbench", name: t("Workbench") };

const viewOf = (selection: Selection) => views.find((view) => view.id === selection.view) ?? overview;

const getDatasets = () => get<{ datasets: Dataset[] }>("datasets");

// What stops meaning anything when the model, or the dataset, changes.
const ofScenario = { covariate: "", change: "", value: "", from: "", until: "", over: "", with: "", beside: "" };
const ofModel = { ...ofScenario, model: "", step: "", date: "", horizon: "" };
const ofDataset = {
  ...ofModel,
  target: "",
  location: "",
  find: "",
  sort: "",
  coverage: "",
  effectiveness: "",
  generation: "",
};

export function App() {
  const selection = useSelection();
  const view = selection.view === workbench.id ? workbench : viewOf(selection);
  useEffect(() => {
    document.title = `${view.name} · Bellwether`;
  }, [view]);
  return (
    <>
      <header>
        <h1>Bellwether</h1>
        <nav aria-label={t("Views")}>
          {[...views, ...(service.hasEditors ? [workbench] : [])].map((each) => (
            <Link key={each.id} to={{ view: each.id }} current={each === view}>
              {each.name}
            </Link>
          ))}
        </nav>
        <Choice
          label={t("Language")}
          value={service.language}
          options={Object.entries(service.languages)}
          onChoose={(language) => location.assign(addressOf({ language }))}
        />
      </header>
      <main tabIndex={-1}>
        <Load what={t("the datasets")} on={[]} fetch={getDatasets}>
          {({ datasets }) => <DatasetPage datasets={datasets} selection={selection} />}
        </Load>
      </main>
      <footer>
        <a href="/api/v1/openapi.json">API</a> · <a href="/dashboard/licences.txt">{t("Licences")}</a>
      </footer>
    </>
  );
}

function DatasetPage({ datasets, selection }: { datasets: Dataset[]; selection: Selection }) {
  const dataset =
    datasets.find((each) => each.name === selection.dataset) ??
    datasets.find((each) => each.forecasts.length > 0) ??
    datasets[0];
  const isAtWork = selection.view === workbench.id || (!dataset && service.isEditor);
  return (
    <>
      {dataset && (
        <div class="controls selection">
          <Choice
            label={t("Dataset")}
            value={dataset.name}
            options={datasets.map(({ name }) => [name, name])}
            onChoose={(name) => select({ ...ofDataset, dataset: name })}
          />
        </div>
      )}
      {dataset?.damage?.map((damage) => (
        <Notice key={damage} kind="error">
          {t("Some of this dataset is damaged, so figures may be missing.")} <English>{damage}</English>
        </Notice>
      ))}
      {isAtWork ? (
        <Workbench
          datasets={datasets}
          dataset={dataset}
          onStored={(name) => select({ ...ofDataset, view: workbench.id, dataset: name }, true)}
        />
      ) : dataset ? (
        <Load what={t("the dataset")} on={[dataset.name]} fetch={() => mostUnusualOf(dataset)}>
          {({ unusual }) => <TargetPage {...{ dataset, selection, unusual }} />}
        </Load>
      ) : (
        <Notice kind="empty">
          {service.hasEditors
            ? t("There are no data yet. An editor can drop a file in the workbench.")
            : t(
                "The store has no dataset yet. Run “bellwether up FILE”, or “bellwether up --blank” to drop one on this page.",
              )}
        </Notice>
      )}
    </>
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

function TargetPage({ dataset, selection, unusual }: { dataset: Dataset; selection: Selection; unusual?: string }) {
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
  usePinned({ dataset: dataset.name, target, model: published?.model, step: published?.step });
  useWatch(
    () => Promise.all([getDatasets(), published && getRuns(dataset.name, published)]),
    [dataset.name, target, published?.model],
  );
  return (
    <>
      {published && <ModelChoices dataset={dataset} published={published} />}
      {dataset.simulated && (
        <Notice kind="simulated">{t("These figures are invented, and say nothing about any real place.")}</Notice>
      )}
      <Unknown kind={t("dataset")} asked={selection.dataset} shown={dataset.name} />
      {published && <Unknown kind={t("target")} asked={selection.target} shown={published.target} />}
      {published && <Unknown kind={t("model")} asked={selection.model} shown={published.model} />}
      {!published && (
        <Notice kind="empty">
          {t("No forecast has been published for {dataset} yet.", { dataset: dataset.name })}
        </Notice>
      )}
      <Load what={t("the locations")} on={[dataset.name, target]} fetch={() => placesOf(dataset, published)}>
        {(places) => {
          const place =
            places.find((each) => each.code === selection.location) ??
            (places.length > 0 ? largest(places) : undefined);
          return (
            place &&
            (published ? (
              <ViewPage {...{ selection, dataset, published, places, place }} />
            ) : (
              <Data {...{ dataset, place }} />
            ))
          );
        }}
      </Load>
    </>
  );
}

function ModelChoices({ dataset, published }: { dataset: Dataset; published: Published }) {
  const targets = [...new Set(dataset.forecasts.map((each) => each.target))];
  const choices = dataset.forecasts.filter((each) => each.target === published.target);
  const mixed = choices.some((each) => each.step !== published.step);
  return (
    <div class="controls selection">
      <Choice
        label={t("Target")}
        value={published.target}
        options={targets.map((each) => [each, title(each)])}
        onChoose={(target) => select({ ...ofModel, dataset: dataset.name, target })}
      />
      <Choice
        label={t("Model")}
        value={`${published.model} ${published.step}`}
        options={choices.map(({ model, step }) => [`${model} ${step}`, mixed ? byStep(model, step) : model])}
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
    </div>
  );
}

function ViewPage(scope: Scope) {
  const { selection, places, place } = scope;
  const view = viewOf(selection);
  usePinned({ location: view === overview ? undefined : place.code });
  return (
    <>
      <Unknown kind={t("location")} asked={selection.location} shown={place.code} />
      {view !== overview && (
        <div class="controls selection">
          <Choice
            label={t("Location")}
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
    <Notice kind="note">{t("There is no {kind} “{asked}” here, so {shown} is shown.", { kind, asked, shown })}</Notice>
  );
}
