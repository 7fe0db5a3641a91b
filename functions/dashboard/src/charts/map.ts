import { feature, mesh } from "topojson-client";
import type { Spec } from "./Chart";

export interface Shade {
  code: string;
  /** One of the key's labels. */
  label: string;
  tip: string;
}

export interface Key {
  title: string;
  labels: string[];
  colours: string[];
}

export type Outlines = Awaited<ReturnType<typeof loadOutlines>>;

const blank = "No forecast";

/** Which map a set of locations can be drawn on, if any: most must have a state's or a county's FIPS code. */
export function levelOf(codes: string[]): "states" | "counties" | undefined {
  const mostly = (pattern: RegExp) => codes.filter((code) => pattern.test(code)).length > Math.max(1, codes.length / 2);
  return mostly(/^\d{5}$/) ? "counties" : mostly(/^\d\d$/) ? "states" : undefined;
}

/** The Census Bureau's outlines, already projected. For counties, only the states that have any of the codes. */
export async function loadOutlines(level: "states" | "counties", codes: string[]) {
  const atlas = (
    await (level === "states" ? import("us-atlas/states-albers-10m.json") : import("us-atlas/counties-albers-10m.json"))
  ).default;
  const states = new Set(codes.map((code) => code.slice(0, 2)));
  const within = (name: string) => ({
    type: "GeometryCollection" as const,
    geometries: (atlas.objects[name]?.geometries ?? []).filter(
      (shape) => level === "states" || states.has(String(shape.id).slice(0, 2)),
    ),
  });
  return { shapes: feature(atlas, within(level)).features, borders: mesh(atlas, within("states")) };
}

export const mapChart =
  ({ shapes, borders }: Outlines, shades: Shade[], key: Key) =>
  (width: number): Spec => {
    const byCode = new Map(shades.map((shade) => [shade.code, shade]));
    const values = shapes.map((shape) => ({
      ...shape,
      label: blank,
      tip: `${shape.properties.name}: no forecast`,
      ...byCode.get(String(shape.id)),
    }));
    const domain = [...key.labels, ...(values.some((shape) => shape.label === blank) ? [blank] : [])];
    return {
      height: Math.min(420, 0.6 * width),
      projection: { type: "identity" },
      layer: [
        {
          data: { values },
          mark: { type: "geoshape", stroke: "#ffffff", strokeWidth: 0.2, cursor: "pointer" },
          encoding: {
            fill: {
              field: "label",
              type: "nominal",
              title: key.title,
              scale: { domain, range: [...key.colours, "#b9bfc5"] },
              legend: { symbolStrokeColor: "#737f8a", symbolStrokeWidth: 0.5, columns: width < 560 ? 3 : 6 },
            },
            tooltip: { field: "tip" },
          },
        },
        {
          data: { values: [{ type: "Feature", geometry: borders }] },
          mark: { type: "geoshape", fill: null, stroke: "#44525f", strokeWidth: 0.6 },
        },
      ],
    };
  };
