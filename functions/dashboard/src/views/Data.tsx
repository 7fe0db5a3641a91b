import { get } from "../api/client";
import type { Health, Quality } from "../api/types";
import { capitalised, date, none, number, title } from "../format";
import { localised, t } from "../language";
import { Card } from "../parts/Controls";
import { Load } from "../parts/Load";
import { English, Notice } from "../parts/Notice";
import { Table } from "../parts/Table";
import { nameOf, type Scope } from "../scope";
import { byStep } from "../steps";

// The bulletin names the same faults, so the catalog has them.
const faultOf = (kind: string) => capitalised(t(kind.replaceAll("-", " ")));

export function Data({ dataset, place }: Pick<Scope, "dataset" | "place">) {
  const route = `datasets/${dataset.name}/quality`;
  // Revisions are learnt from recent releases, so a dataset that has stopped is read as of its last.
  const asOf = dataset.signals
    .flatMap((signal) => signal.newestRelease ?? [])
    .sort()
    .at(-1);
  const fetch = () => Promise.all([get<Quality>(route, { asOf }), get<Quality>(route, { asOf, location: place.code })]);
  return (
    <div class="cards">
      <Card title={t("Freshness")} wide>
        <Load what={t("the feeds")} on={[]} fetch={() => get<Health>("health/details")}>
          {(health) => <Feeds health={health} dataset={dataset.name} />}
        </Load>
        <Table
          caption={t("Signals")}
          rows={dataset.signals}
          columns={[
            { name: t("Signal"), text: true, show: (row) => byStep(title(row.name), row.step) },
            { name: t("Newest datum"), text: true, show: (row) => date(row.newestDatum) },
            {
              name: t("Newest release"),
              text: true,
              show: (row) => date(row.newestRelease) + (row.revisedData ? ` ${t("(backdated)")}` : ""),
            },
            { name: t("Source"), text: true, show: (row) => row.sources.join(", ") },
            { name: t("Locations"), show: (row) => number(row.locations) },
          ]}
        />
      </Card>
      <Load what={t("the quality report")} on={[dataset.name, place.code]} fetch={fetch}>
        {([all, own]) => (
          <>
            <Revisions all={all} own={own} name={nameOf(place)} />
            <Cleaning all={all} own={own} name={nameOf(place)} />
          </>
        )}
      </Load>
    </div>
  );
}

function Feeds({ health, dataset }: { health: Health; dataset: string }) {
  const feeds = health.datasets.find((each) => each.name === dataset)?.feeds ?? [];
  const problems = health.problems.filter((problem) => problem.startsWith(`${dataset}, `));
  // The service says this once for each model and target.
  const isOfStaleData = (problem: string) => problem.endsWith("its data are stale.");
  return (
    <>
      {problems.some(isOfStaleData) && <Notice kind="stale">{t("Newer data are overdue.")}</Notice>}
      {problems
        .filter((problem) => !isOfStaleData(problem))
        .map((problem) => (
          <Notice key={problem} kind="stale">
            <English>{problem}</English>
          </Notice>
        ))}
      <p class="aside">
        {feeds.length === 0
          ? t("This dataset has no feed, so it changes only when a file is ingested.")
          : t("Last fetched: {feeds}.", {
              feeds: feeds
                .map((feed) => `${feed.name}, ${feed.lastSuccess ? date(feed.lastSuccess) : t("never")}`)
                .join("; "),
            })}
      </p>
    </>
  );
}

interface Reports {
  all: Quality;
  own: Quality;
  name: string;
}

function Revisions({ all, own, name }: Reports) {
  const rows = all.signals.flatMap(({ signal, revisionCurve, releasesCompared }) => {
    const local = own.signals.find((each) => each.signal === signal)?.locations?.[0]?.revisionCurve;
    const row = (where: string, curve?: number[]) =>
      curve ? [{ name: `${title(signal)}, ${where}`, curve, releasesCompared }] : [];
    return [...row(t("all locations"), revisionCurve), ...row(name, local)];
  });
  const rise = (factor?: number) =>
    factor === undefined ? none : localised(`${factor >= 1 ? "+" : ""}${(100 * (factor - 1)).toFixed(1)}%`);
  return (
    <Card
      title={t("Revisions")}
      about={t("How far figures have moved since they were published, in recent releases.")}
      wide
    >
      {rows.length === 0 ? (
        <Notice kind="empty">{t("Revisions show in recent releases. This dataset has none.")}</Notice>
      ) : (
        <Table
          caption={t("Revisions by signal")}
          rows={rows}
          columns={[
            { name: t("Signal"), text: true, show: (row) => row.name },
            ...[t("Newest"), t("One before"), t("Two before")].map((heading, lag) => ({
              name: heading,
              show: (row: (typeof rows)[number]) => rise(row.curve[lag]),
            })),
            { name: t("Releases compared"), show: (row) => number(row.releasesCompared) },
          ]}
        />
      )}
    </Card>
  );
}

function Cleaning({ all, own, name }: Reports) {
  const counts = all.signals.flatMap(({ signal, changeCounts }) =>
    Object.entries(changeCounts).map(([kind, count]) => ({ signal, kind, count })),
  );
  const changes = own.signals.flatMap(
    ({ signal, locations }) => locations?.[0]?.changes.map((change) => ({ signal, ...change })) ?? [],
  );
  const value = (figure?: number) => (figure === undefined ? t("missing") : number(figure));
  return (
    <>
      <Card title={t("What cleaning changed, in all locations")} wide>
        {counts.length === 0 ? (
          <Notice kind="empty">{t("Cleaning changed no value.")}</Notice>
        ) : (
          <Table
            caption={t("Changes by signal and fault")}
            rows={counts}
            columns={[
              { name: t("Signal"), text: true, show: (row) => title(row.signal) },
              { name: t("Fault"), text: true, show: (row) => faultOf(row.kind) },
              { name: t("Values"), show: (row) => number(row.count) },
            ]}
          />
        )}
      </Card>
      <Card
        title={t("Each change in {place}", { place: name })}
        about={t(
          "Models read the cleaned values; the charts show the raw ones. For a running total, the figures are its rises.",
        )}
        wide
      >
        {changes.length === 0 ? (
          <Notice kind="empty">{t("Cleaning changed no value here.")}</Notice>
        ) : (
          <Table
            caption={t("Each change")}
            rows={changes}
            sort={`-${t("Date")}`}
            columns={[
              { name: t("Date"), text: true, key: (row) => row.date, show: (row) => date(row.date) },
              { name: t("Signal"), text: true, show: (row) => title(row.signal) },
              { name: t("Raw"), show: (row) => value(row.raw) },
              { name: t("Cleaned"), show: (row) => value(row.cleaned) },
              {
                name: t("Why"),
                text: true,
                show: (row) => (
                  <>
                    {faultOf(row.kind)}: <English>{row.note}</English>
                  </>
                ),
              },
            ]}
          />
        )}
      </Card>
    </>
  );
}
