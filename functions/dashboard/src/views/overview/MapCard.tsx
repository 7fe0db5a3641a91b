import { select } from "../../address";
import { get } from "../../api/client";
import type { Forecast, Schemas } from "../../api/types";
import { AreaMap, type Key } from "../../charts/AreaMap";
import { t } from "../../language";
import { levelKey, levels, trendKey, trends } from "../../parts/Badges";
import { Card, Choice, open } from "../../parts/Controls";
import { Load } from "../../parts/Load";
import { nameOf, type Scope } from "../../scope";
import type { Row } from "./rows";

const mostNamed = 8;

const some = (names: string[]) =>
  names.length > mostNamed
    ? t("{names}; and {count} more", { names: names.slice(0, mostNamed).join("; "), count: names.length - mostNamed })
    : names.join("; ");

interface Layer extends Key {
  /** −1 where it is not known. */
  rankOf: (row: Row) => number;
}

function layersOf(rows: Row[], first?: Forecast): Layer[] {
  const names = first?.class?.classes.names ?? [];
  const forecastClass: Key = first?.classes
    ? { ...levelKey, title: t("Likeliest level") }
    : {
        title: t("Surge class"),
        labels: names.map((name) => t("({range} cases)", { range: name })),
        marks: names.map((_, rank) => `${rank + 1}`),
        tone: "level",
      };
  const layers: Layer[] = [
    { ...forecastClass, rankOf: (row) => (first?.class ? (row.standing?.figures.size ?? -1) : -1) },
    { ...levelKey, rankOf: ({ standing }) => (standing?.level ? levels.indexOf(standing.level) : -1) },
    { ...trendKey, rankOf: ({ standing }) => (standing?.trend ? trends.indexOf(standing.trend) : -1) },
  ];
  // One that leaves most of the map blank goes last, so that the page does not open on it.
  const known = (layer: Layer) => rows.filter((row) => layer.rankOf(row) >= 0).length;
  const isSparse = (layer: Layer) => Number(2 * known(layer) < rows.length);
  return layers.filter((layer) => known(layer) > 0).sort((a, b) => isSparse(a) - isSparse(b));
}

/** Nothing, if there are no outlines or nothing to shade them by. */
export function MapCard({ scope, rows, lead }: { scope: Scope; rows: Row[]; lead?: Forecast }) {
  const { dataset, selection, places } = scope;
  const layers = layersOf(rows, lead);
  const layer = layers.find((each) => each.title === selection.map) ?? layers[0];
  if (!layer) {
    return null;
  }

  const shades = rows
    .filter((row) => layer.rankOf(row) >= 0)
    .map((row) => ({
      code: row.code,
      rank: layer.rankOf(row),
      tip: t("{place}: {label}. Latest {latest}, forecast {forecast}.", {
        place: row.name,
        label: layer.labels[layer.rankOf(row)] ?? "",
        latest: row.standing?.figures.latest ?? "",
        forecast: row.standing?.figures.forecast ?? "",
      }),
    }));
  const fetch = () => get<Schemas["ShapesView"]>(`datasets/${dataset.name}/shapes`, { drawn: "true" });
  return (
    <Load what={t("the map")} on={[dataset.name]} fetch={fetch}>
      {({ drawing, credit, unmatched }) => {
        const missing = places.filter((place) => unmatched.includes(place.code)).map(nameOf);
        return drawing?.shapes.length ? (
          <Card title={layer.title}>
            {layers.length > 1 && (
              <div class="controls">
                <Choice
                  label={t("Map shows")}
                  value={layer.title}
                  options={layers.map(({ title }) => [title, title])}
                  onChoose={(map) => select({ map }, true)}
                />
              </div>
            )}
            <AreaMap
              drawing={drawing}
              shades={shades}
              legend={layer}
              onPick={(location) => open({ view: "location", location })}
            />
            <p class="aside">
              {missing.length > 0 && `${t("Not on the map: {locations}.", { locations: some(missing) })} `}
              {credit && t("Outlines: {credit}.", { credit })}
            </p>
          </Card>
        ) : null;
      }}
    </Load>
  );
}
