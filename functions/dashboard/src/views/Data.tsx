import { get } from "../api/client";
import type { Health, Quality } from "../api/types";
import { date, none, number, words } from "../format";
import { Card } from "../parts/Controls";
import { Load } from "../parts/Load";
import { Notice } from "../parts/Notice";
import { Table } from "../parts/Table";
import { nameOf, type Scope } from "../scope";

export function Data({ dataset, place }: Scope) {
  const route = `datasets/${dataset.name}/quality`;
  // Revisions are learnt from recent releases, so a dataset that has stopped is read as of its last.
  const asOf = dataset.signals
    .flatMap((signal) => signal.newestRelease ?? [])
    .sort()
    .at(-1);
  const fetch = () => Promise.all([get<Quality>(route, { asOf }), get<Quality>(route, { asOf, location: place.code })]);
  return (
    <div class="cards">
      <Card title="Freshness" wide>
        <Load what="the feeds" on={[]} fetch={() => get<Health>("health/details")}>
          {(health) => <Feeds health={health} dataset={dataset.name} />}
        </Load>
        <Table
          caption="Signals"
          rows={dataset.signals}
          columns={[
            { name: "Signal", text: true, show: (row) => `${words(row.name)}, by ${row.step}` },
            { name: "Newest datum", text: true, show: (row) => date(row.newestDatum) },
            {
              name: "Newest release",
              text: true,
              show: (row) => date(row.newestRelease) + (row.revisedData ? " (backdated)" : ""),
            },
            { name: "Source", text: true, show: (row) => row.sources.join(", ") },
            { name: "Locations", show: (row) => number(row.locations) },
          ]}
        />
      </Card>
      <Load what="the quality report" on={[dataset.name, place.code]} fetch={fetch}>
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
  return (
    <>
      {health.problems
        .filter((problem) => problem.startsWith(`${dataset}, `))
        .map((problem) => (
          <Notice key={problem} kind="stale">
            {problem}
          </Notice>
        ))}
      <p class="aside">
        {feeds.length === 0
          ? "This dataset has no feed, so it changes only when a file is ingested."
          : `Last fetched: ${feeds.map((feed) => `${feed.name}, ${feed.lastSuccess ? date(feed.lastSuccess) : "never"}`).join("; ")}.`}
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
      curve ? [{ name: `${words(signal)}, ${where}`, curve, releasesCompared }] : [];
    return [...row("all locations", revisionCurve), ...row(name, local)];
  });
  const rise = (factor?: number) =>
    factor === undefined ? none : `${factor >= 1 ? "+" : ""}${(100 * (factor - 1)).toFixed(1)}%`;
  return (
    <Card title="Revisions" about="How far figures have moved since they were published, in recent releases." wide>
      {rows.length === 0 ? (
        <Notice kind="empty">Revisions show in recent releases. This dataset has none.</Notice>
      ) : (
        <Table
          caption="Revisions by signal"
          rows={rows}
          columns={[
            { name: "Signal", text: true, show: (row) => row.name },
            ...["Newest", "One before", "Two before"].map((heading, lag) => ({
              name: heading,
              show: (row: (typeof rows)[number]) => rise(row.curve[lag]),
            })),
            { name: "Releases compared", show: (row) => number(row.releasesCompared) },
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
  const value = (figure?: number) => (figure === undefined ? "missing" : number(figure));
  return (
    <>
      <Card title="What cleaning changed, in all locations" wide>
        {counts.length === 0 ? (
          <Notice kind="empty">Cleaning changed no value.</Notice>
        ) : (
          <Table
            caption="Changes by signal and fault"
            rows={counts}
            columns={[
              { name: "Signal", text: true, show: (row) => words(row.signal) },
              { name: "Fault", text: true, show: (row) => words(row.kind) },
              { name: "Values", show: (row) => number(row.count) },
            ]}
          />
        )}
      </Card>
      <Card
        title={`Each change in ${name}`}
        about="Models read the cleaned values; the charts show the raw ones. For a running total, the figures are its rises."
        wide
      >
        {changes.length === 0 ? (
          <Notice kind="empty">Cleaning changed no value here.</Notice>
        ) : (
          <Table
            caption="Each change"
            rows={changes}
            sort="-Date"
            columns={[
              { name: "Date", text: true, key: (row) => row.date, show: (row) => date(row.date) },
              { name: "Signal", text: true, show: (row) => words(row.signal) },
              { name: "Raw", show: (row) => value(row.raw) },
              { name: "Cleaned", show: (row) => value(row.cleaned) },
              { name: "Why", text: true, show: (row) => `${words(row.kind)}: ${row.note}` },
            ]}
          />
        )}
      </Card>
    </>
  );
}
