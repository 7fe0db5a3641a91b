import { useState } from "preact/hooks";
import { ApiError, postFile, type Query } from "../../api/client";
import type { Dataset, Schemas } from "../../api/types";
import { folded } from "../../format";
import { refresh } from "../../freshness";
import { service, t } from "../../language";
import { Card } from "../../parts/Controls";
import { English, Fault, Notice } from "../../parts/Notice";
import { Understood } from "./Understood";

type Result = Schemas["UploadResult"];
type Answers = Record<string, string[]>;

/** A file on its way in. It stays in the browser, and is sent again with each answer. */
interface Sending {
  file: File;
  dataset: string;
  answers: Answers;
  result?: Result;
  error?: Error;
}

interface Props {
  datasets: Dataset[];
  chosen?: Dataset;
  onStored: (dataset: string) => void;
}

/** What the service takes as a dataset's name: "Año 2025" is ano-2025. */
const asName = (text: string) =>
  folded(text)
    .replace(/[^a-z0-9]+/g, "-")
    .slice(0, 50)
    .replace(/^-|-$/g, "");

export function Drop({ datasets, chosen, onStored }: Props) {
  const [typed, setTyped] = useState<string>();
  const [review, setReview] = useState(true);
  const [sending, setSending] = useState<Sending>();
  const name = typed ?? chosen?.name ?? "";
  const isNew = (dataset: string) => !datasets.some((each) => each.name === dataset);
  const isBusy = sending !== undefined && !sending.result && !sending.error;

  const send = async ({ file, dataset, answers }: Sending, query: Query) => {
    const sent = { file, dataset, answers };
    setSending(sent);
    try {
      if (file.size > service.mostMegabytes * 2 ** 20) {
        throw new ApiError(413, t("A file may be {size} MB at most.", { size: service.mostMegabytes }));
      }
      const result = await postFile<Result>(`datasets/${dataset}/files`, file, {
        ...answers,
        ...query,
        name: file.name,
      });
      setSending({ ...sent, result });
      if (result.stored) {
        setTyped(undefined);
        onStored(dataset);
        refresh();
      }
    } catch (error) {
      setSending({ ...sent, error: error as Error });
    }
  };
  const look = (file?: File, wanted = name) => {
    if (file && !isBusy) {
      const dataset = asName(wanted) || asName(file.name.split(".")[0] ?? "") || "data";
      setTyped(dataset);
      send({ file, dataset, answers: {} }, { dryRun: "true" });
    }
  };
  const answer = (sent: Sending, { parameter, value }: Schemas["FileAnswer"]) =>
    send(
      { ...sent, answers: { ...sent.answers, [parameter]: [...(sent.answers[parameter] ?? []), value] } },
      { dryRun: "true" },
    );

  return (
    <Card
      title={t("Add a file")}
      about={t(
        "Counts or a line list, outlines, thresholds or capacities; as CSV, Excel, JSON or Parquet, up to {size} MB. Nothing is stored until you say so, and of a line list only the counts.",
        { size: service.mostMegabytes },
      )}
      wide
    >
      <div class="controls">
        <label>
          {t("Into the dataset")}
          <input
            list="datasets"
            value={name}
            placeholder={t("named after the file")}
            onInput={(event) => setTyped(event.currentTarget.value)}
            onChange={(event) => !sending?.result?.stored && look(sending?.file, event.currentTarget.value)}
          />
        </label>
        <datalist id="datasets">
          {datasets
            .filter((each) => !each.simulated)
            .map((each) => (
              <option key={each.name} value={each.name} />
            ))}
        </datalist>
      </div>
      <label
        class="drop"
        onDragOver={(event) => event.preventDefault()}
        onDrop={(event) => {
          event.preventDefault();
          look(event.dataTransfer?.files[0]);
        }}
      >
        {t("Drop a file here, or choose one")}
        <input
          type="file"
          onChange={(event) => {
            look(event.currentTarget.files?.[0]);
            event.currentTarget.value = "";
          }}
        />
      </label>
      {isBusy && (
        <p role="status" aria-busy="true">
          {t("Reading {file}…", { file: sending.file.name })}
        </p>
      )}
      {sending?.error && (
        <Notice kind="error">
          {t("{file} could not be read, and nothing was stored.", { file: sending.file.name })}{" "}
          <Fault error={sending.error} />
        </Notice>
      )}
      {sending?.result?.question && (
        <Question question={sending.result.question} onAnswer={(given) => answer(sending, given)} />
      )}
      {sending?.result?.stored && (
        <Notice kind="done">
          {t("{file} is stored in {dataset}.", { file: sending.file.name, dataset: sending.dataset })}
        </Notice>
      )}
      {sending?.result?.understood && !sending.result.stored && (
        <>
          <Understood file={sending.file.name} summary={sending.result.understood} />
          {isNew(sending.dataset) && (
            <label class="check">
              <input type="checkbox" checked={review} onChange={(event) => setReview(event.currentTarget.checked)} />
              {t("Let me look at each forecast before readers see it")}
            </label>
          )}
          <div class="controls">
            <button
              type="submit"
              onClick={() => send(sending, { review: review && isNew(sending.dataset) ? "true" : undefined })}
            >
              {t("Store it in {dataset}, and forecast", { dataset: sending.dataset })}
            </button>
            <button type="button" onClick={() => setSending(undefined)}>
              {t("Cancel")}
            </button>
          </div>
        </>
      )}
    </Card>
  );
}

function Question({
  question,
  onAnswer,
}: {
  question: Schemas["FileQuestion"];
  onAnswer: (answer: Schemas["FileAnswer"]) => void;
}) {
  return (
    <div class="notice stale" role="status">
      <h3>{question.text}</h3>
      {question.about && <p>{t("It is about “{text}”.", { text: question.about })}</p>}
      <div class="controls">
        {question.answers.map((answer) => (
          <button key={answer.label} type="button" onClick={() => onAnswer(answer)}>
            {answer.label}
          </button>
        ))}
      </div>
      <details>
        <summary>{t("Details")}</summary>
        <English>{question.detail}</English>
      </details>
    </div>
  );
}
