import { select } from "../../address";
import { Sparkline } from "../../charts/Sparkline";
import { chance, none } from "../../format";
import { Level, levels, Trend, trends } from "../../parts/Badges";
import { Link } from "../../parts/Controls";
import { Notice } from "../../parts/Notice";
import { type Column, Table } from "../../parts/Table";
import { amountOf, type Scope } from "../../scope";
import type { Row } from "./rows";

/** In the order given, until the reader sorts it. A column that no location has is left out. */
export function LocationTable({ scope, rows }: { scope: Scope; rows: Row[] }) {
  const { selection, places } = scope;
  const amount = amountOf(scope);
  const known = new Set(places.map((place) => place.code));
  const byClass = rows[0]?.forecast?.class !== undefined;
  const level: Column<Row> = {
    name: "Level",
    key: ({ standing }) => standing?.level && levels.indexOf(standing.level),
    show: (row) => <Level level={row.standing?.level} />,
  };
  const trend: Column<Row> = {
    name: "Trend",
    key: ({ standing }) => standing?.trend && trends.indexOf(standing.trend),
    show: (row) => <Trend trend={row.standing?.trend} />,
  };
  const columns: Column<Row>[] = [
    {
      name: "Location",
      text: true,
      key: (row) => row.name,
      show: (row) => (
        <>
          {known.has(row.code) ? <Link to={{ view: "location", location: row.code }}>{row.name}</Link> : row.name}
          {row.standing?.newest?.unusual && <strong class="flag"> Unusual</strong>}
          {row.standing?.newest?.surprise === "missed-report" && <strong class="flag"> Report missed?</strong>}
          {row.standing?.hasAlert && <strong class="flag"> Alert</strong>}
        </>
      ),
    },
    ...[level, trend].filter((column) => rows.some((row) => column.key?.(row) !== undefined)),
    {
      name: "Course",
      show: ({ standing }) => standing && <Sparkline recent={standing.recent} ahead={standing.ahead} />,
    },
    { name: "Latest", key: (row) => row.forecast?.newestValue, show: (row) => amount(row.forecast?.newestValue) },
    { name: "Forecast", key: (row) => row.size, show: (row) => row.outlook },
    { name: byClass ? "Chance of that class" : "95% interval", show: (row) => row.range ?? none },
    {
      name: byClass ? "Chance of a higher class" : "Chance of growth",
      key: (row) => row.rise,
      show: (row) => chance(row.rise),
    },
    {
      name: "Newest datum",
      text: true,
      key: (row) => row.forecast?.newestDatum,
      show: (row) => (row.forecast?.stale === false ? row.status : <strong>{row.status}</strong>),
    },
  ];
  const sought = selection.find?.toLowerCase() ?? "";
  const found = rows.filter((row) => `${row.name} ${row.code}`.toLowerCase().includes(sought));
  return (
    <>
      <Table
        caption="Forecasts by location"
        columns={columns}
        rows={found}
        sort={selection.sort}
        onSort={(sort) => select({ sort }, true)}
      />
      {found.length === 0 && <Notice kind="empty">No location matches.</Notice>}
    </>
  );
}
