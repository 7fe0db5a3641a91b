import { date, range } from "../format";
import type { Spec } from "./Chart";
import { axisOf, colours, dashes, dateAxis, isNarrow, palette, seriesEncoding } from "./theme";

/** A line, with a band if its points have edges. */
export interface Course {
  name: string;
  points: { date: string; value: number; lower?: number; upper?: number }[];
  /** Drawn in ink, or behind the rest in grey. Lines of the past may share a name. */
  kind?: "reported" | "earlier";
}

/** Several courses over a season, on one scale from zero. */
export const seasonChart =
  (courses: Course[], title: string, amount: (value: number) => string) =>
  (width: number): Spec => {
    const drawn = courses.filter((course) => course.points.length > 0);
    const series = drawn.filter((course, index) => drawn.findIndex(({ name }) => name === course.name) === index);
    const ahead = series.filter((course) => !course.kind);
    const colourOf = (course: Course) =>
      course.kind === "reported"
        ? colours.ink
        : course.kind
          ? "#9aa5af"
          : (palette[ahead.indexOf(course)] ?? colours.grey);
    const { color, strokeDash } = seriesEncoding(
      width,
      series.map((course) => course.name),
      series.map(colourOf),
      series.map((course) => dashes[ahead.indexOf(course) + 1] ?? []),
    );
    const values = drawn.flatMap(({ name, points, kind }, line) =>
      points.map((point) => {
        const interval =
          point.upper === undefined ? "" : ` (90%: ${range(amount(point.lower ?? 0), amount(point.upper))})`;
        return { ...point, name, line, kind, tip: `${name}, ${date(point.date)}: ${amount(point.value)}${interval}` };
      }),
    );
    const y = { field: "value", type: "quantitative", title, axis: axisOf(amount) } as const;
    const detail = { field: "line", type: "nominal" } as const;
    return {
      height: isNarrow(width) ? 230 : 320,
      encoding: { x: dateAxis(width, "%b %Y") },
      layer: [
        {
          data: { values: values.filter((point) => point.upper !== undefined) },
          mark: { type: "area", opacity: 0.16 },
          encoding: { y: { ...y, field: "lower" }, y2: { field: "upper" }, color },
        },
        { data: { values }, mark: { type: "line", strokeWidth: 1.8 }, encoding: { y, color, strokeDash, detail } },
        {
          data: { values: values.filter((point) => point.kind !== "earlier") },
          mark: { type: "circle", size: 6, opacity: 1, stroke: "transparent", strokeWidth: 10 },
          encoding: { y, color, tooltip: { field: "tip" } },
        },
      ],
    };
  };
