import { select } from "../../address";
import { get } from "../../api/client";
import type { Schemas } from "../../api/types";
import { AreaMap, type Key } from "../../charts/AreaMap";
import { levelKey, levels, trendKey, trends } from "../../parts/Badges";
import { Card, Choice, open } from "../../parts/Controls";
import { Load } from "../../parts/Load";
import { amountOf, nameOf, type Scope } from "../../scope";
import type { Row } from "./rows";

const mostNamed = 8;

interface Layer extends Key {
  /** −1 where it is not known. */
  rankOf: (row: Row) => number;
}

function layersOf(rows: Row[]): Layer[] {
  const first = rows[0]?.forecast;
  const names = first?.class?.classes.names ?? [];
  const forecastClass: Key = first?.classes
    ? { ...levelKey, title: "Likeliest level" }
    : {
        title: "Surge class",
        labels: names.map((name) => `(${name} cases)`),
        marks: names.map((_, rank) => `${rank + 1}`),
        tone: "level",
      };
  const layers: Layer[] = [
    { ...forecastClass, rankOf: (row) => (row.forecast?.class ? (row.size ?? -1) : -1) },
    { ...levelKey, rankOf: ({ standing }) => (standing?.level ? levels.indexOf(standing.level) : -1) },
    { ...trendKey, rankOf: ({ standing }) => (standing?.trend ? trends.indexOf(standing.trend) : -1) },
  ];
  return layers.filter((layer) => rows.some((row) => layer.rankOf(row) >= 0));
}

/** Nothing, if there are no outlines or nothing to shade them by. */
export function MapCard({ scope, rows }: { scope: Scope; rows: Row[] }) {
  const { dataset, selection, places } = scope;
  const layers = layersOf(rows);
  const layer = layers.find((each) => each.title === selection.map) ?? layers[0];
  if (!layer) {
    return null;
  }

  const amount = amountOf(scope);
  const shades = rows
    .filter((row) => layer.rankOf(row) >= 0)
    .map((row) => ({
      code: row.code,
      rank: layer.rankOf(row),
      tip: `${row.name}: ${layer.labels[layer.rankOf(row)]}. Latest ${amount(row.forecast?.newestValue)}, forecast ${row.outlook}.`,
    }));
  const fetch = () => get<Schemas["ShapesView"]>(`datasets/${dataset.name}/shapes`, { drawn: "true" });
  return (
    <Load what="the map" on={[dataset.name]} fetch={fetch}>
      {({ drawing, credit, unmatched }) => {
        const missing = places.filter((place) => unmatched.includes(place.code)).map(nameOf);
        return drawing?.shapes.length ? (
          <Card title={layer.title}>
            {layers.length > 1 && (
              <div class="controls">
                <Choice
                  label="Map shows"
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
              {missing.length > 0 &&
                `Not on the map: ${missing.slice(0, mostNamed).join(", ")}${missing.length > mostNamed ? ` and ${missing.length - mostNamed} more` : ""}. `}
              {credit && `Outlines from ${credit}.`}
            </p>
          </Card>
        ) : null;
      }}
    </Load>
  );
}
