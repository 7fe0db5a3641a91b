import { select } from "../../address";
import { Sparkline } from "../../charts/Sparkline";
import { folded, none } from "../../format";
import { t } from "../../language";
import { Level, levels, Trend, trends } from "../../parts/Badges";
import { Link } from "../../parts/Controls";
import { Notice } from "../../parts/Notice";
import { type Column, Table } from "../../parts/Table";
import type { Scope } from "../../scope";
import type { Row } from "./rows";

/** In the order given, until the reader sorts it. A column that no location has is left out. */
export function LocationTable({ scope, rows, byClass }: { scope: Scope; rows: Row[]; byClass: boolean }) {
  const { selection, places } = scope;

  const known = new Set(places.map((place) => place.code));

  const level: Column<Row> = {
    name: t("Level"),
    key: ({ standing }) => standing?.level && levels.indexOf(standing.level),
    show: (row) => <Level level={row.standing?.level} />,
  };
  const trend: Column<Row> = {
    name: t("Trend"),
    key: ({ standing }) => standing?.trend && trends.indexOf(standing.trend),
    show: (row) => <Trend trend={row.standing?.trend} />,
  };
  const columns: Column<Row>[] = [
    {
      name: t("Location"),
      text: true,
      key: (row) => row.name,
      show: (row) => (
        <>
          {known.has(row.code) ? <Link to={{ view: "location", location: row.code }}>{row.name}</Link> : row.name}
          {row.standing?.newest?.unusual && <strong class="flag"> {t("Unusual")}</strong>}
          {row.standing?.newest?.surprise === "missed-report" && <strong class="flag"> {t("Report missed?")}</strong>}
          {row.standing?.hasAlert && <strong class="flag"> {t("Alert")}</strong>}
        </>
      ),
    },
    ...[level, trend].filter((column) => rows.some((row) => column.key?.(row) !== undefined)),
    {
      name: t("Course"),
      show: ({ standing }) => standing && <Sparkline recent={standing.recent} ahead={standing.ahead} />,
    },
    {
      name: t("Latest"),
      key: ({ standing }) => standing?.recent.at(-1) ?? undefined,
      show: ({ standing }) => (
        <>
          {standing?.figures.latest ?? none}
          {standing?.figures.expected && (
            <small>{t("(should settle near {settled})", { settled: standing.figures.expected })}</small>
          )}
        </>
      ),
    },
    {
      name: t("Forecast"),
      key: (row) => row.standing?.figures.size,
      show: (row) => row.standing?.figures.forecast ?? none,
    },
    {
      name: byClass ? t("Chance of that class") : t("95% interval"),
      show: (row) => row.standing?.figures.range ?? none,
    },
    {
      name: byClass ? t("Chance of a higher class") : t("Chance of growth"),
      key: (row) => row.standing?.figures.rise,
      show: (row) => row.standing?.figures.riseInWords ?? none,
    },
    {
      name: t("Newest datum"),
      text: true,
      key: (row) => row.standing?.figures.newestDatum,
      show: (row) => (row.isCurrent ? row.status : <strong>{row.status}</strong>),
    },
  ];
  const sought = folded(selection.find ?? "").trim();
  const found = rows.filter((row) => row.keywords.includes(sought));
  return (
    <>
      <Table
        caption={t("Forecasts by location")}
        columns={columns}
        rows={found}
        sort={selection.sort}
        isLeftFrom={(row) => row.code === history.state?.row}
        onSort={(sort) => select({ sort }, true)}
      />
      {found.length === 0 && <Notice kind="empty">{t("No location matches.")}</Notice>}
    </>
  );
}
