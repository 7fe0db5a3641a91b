import { useEffect, useState } from "preact/hooks";
import { editorKey, get, post } from "../api/client";
import type { Dataset, Desk, Overview } from "../api/types";
import { refresh } from "../freshness";
import { service, t } from "../language";
import { Card, Link, List } from "../parts/Controls";
import { Downloads } from "../parts/Downloads";
import { Load } from "../parts/Load";
import { Notice } from "../parts/Notice";
import { useAction } from "./workbench/action";
import { Draft } from "./workbench/Draft";
import { Drop } from "./workbench/Drop";
import { Files } from "./workbench/Files";

const pollMilliseconds = 700;

interface Props {
  datasets: Dataset[];
  dataset?: Dataset;
  onStored: (dataset: string) => void;
}

export function Workbench({ datasets, dataset, onStored }: Props) {
  if (!service.isEditor) {
    return service.hasEditors ? <EditorKeyForm /> : <Notice kind="empty">{t("This service has no editors.")}</Notice>;
  }
  return (
    <div class="cards">
      <Drop datasets={datasets} chosen={dataset?.simulated ? undefined : dataset} onStored={onStored} />
      {dataset && (
        <Load what={t("the drafts")} on={[dataset.name]} fetch={() => get<Desk>(`datasets/${dataset.name}/desk`)}>
          {(desk) => <DeskCards dataset={dataset} first={desk} />}
        </Load>
      )}
    </div>
  );
}

function EditorKeyForm() {
  const enter = (event: Event) => {
    event.preventDefault();
    editorKey.set(String(new FormData(event.currentTarget as HTMLFormElement).get("key")).trim());
    location.reload();
  };
  return (
    <form class="card" onSubmit={enter}>
      <h2>{t("The workbench is for editors")}</h2>
      {editorKey.get() !== null && <Notice kind="error">{t("That key was not accepted.")}</Notice>}
      <div class="controls">
        <label>
          {t("Editor's key")}
          <input name="key" type="password" autocomplete="off" required />
        </label>
        <button type="submit">{t("Open")}</button>
      </div>
    </form>
  );
}

const isWorking = ({ work }: Desk) => work !== undefined && work.done < work.total && !work.stalled;

/** The desk as it is now. While forecasts are being made it is asked for again, and the page is refreshed when they are done. */
function useLive(first: Desk): Desk {
  const [desk, setDesk] = useState(first);
  useEffect(() => setDesk(first), [first]);
  useEffect(() => {
    const poll = () =>
      get<Desk>(`datasets/${desk.dataset}/desk`).then(
        (next) => (isWorking(next) ? setDesk(next) : refresh()),
        () => refresh(),
      );
    const timer = isWorking(desk) ? setTimeout(poll, pollMilliseconds) : undefined;
    return () => clearTimeout(timer);
  }, [desk]);
  return desk;
}

function DeskCards({ dataset, first }: { dataset: Dataset; first: Desk }) {
  const desk = useLive(first);
  const [act, outcome] = useAction();
  const { work, drafts } = desk;
  const bulletin = {
    label: t("Download the bulletin"),
    route: `datasets/${dataset.name}/report`,
    query: {},
    name: `${dataset.name}.html`,
  };
  return (
    <>
      <Card title={t("Forecasts of {dataset}", { dataset: dataset.name })} wide>
        {work && isWorking(desk) && (
          <p role="status" aria-busy="true">
            <progress aria-label={t("Forecasts made")} value={work.done} max={work.total} />{" "}
            {t("Forecasting: {done} of {total} done.", { done: work.done, total: work.total })}
          </p>
        )}
        {work?.stalled && (
          <Notice kind="error">
            {t("The forecasts have stopped part of the way. Tonight's refresh will make them.")}
          </Notice>
        )}
        {work?.problems.length ? <Notice kind="stale">{t("Some forecasts could not be made.")}</Notice> : null}
        <List of={work?.problems ?? []} />
        {!isWorking(desk) && drafts.length > 0 && (
          <p>{t("Readers see the last published forecast until you approve its draft below.")}</p>
        )}
        {!isWorking(desk) && dataset.forecasts.length > 0 && (
          <>
            {drafts.length === 0 && <Published dataset={dataset.name} />}
            <p>
              <Link to={{ view: "overview", dataset: dataset.name }}>{t("See what readers see")}</Link>
            </p>
            <Downloads files={[bulletin]} />
          </>
        )}
        <label class="check">
          <input
            type="checkbox"
            checked={desk.holdsDrafts}
            onChange={(event) =>
              act(post(`datasets/${dataset.name}/review`, { holdsDrafts: event.currentTarget.checked }))
            }
          />
          {t("Hold each forecast as a draft until an editor approves it")}
        </label>
        {outcome}
      </Card>
      {drafts.map((draft) => (
        <Draft key={draft.target} dataset={dataset} draft={draft} isWaiting={isWorking(desk)} />
      ))}
      <Files desk={desk} />
    </>
  );
}

function Published({ dataset }: { dataset: string }) {
  return (
    <Load
      what={t("the briefing")}
      on={[dataset]}
      fetch={() => get<Overview>(`datasets/${dataset}/overview`, { limit: 1 })}
    >
      {({ briefing, headline }) => (
        <>
          <Notice kind="done">{t("The forecasts are published.")}</Notice>
          <p class="headline">{briefing?.headline}</p>
          <p>{headline.join(" ")}</p>
        </>
      )}
    </Load>
  );
}
