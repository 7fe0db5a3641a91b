import { date, number, signed } from "../format";
import type { Spec } from "./Chart";
import { colours, dashes, dateAxis, isNarrow, numberAxis, palette, seriesEncoding } from "./theme";

export interface Point {
  name: string;
  date: string;
  value: number;
}

interface LineOptions {
  title: string;
  log?: boolean;
  /** A value that matters, such as 1 for a ratio. */
  level?: number;
  /** Dated events, drawn as labelled rules. */
  events?: { date: string; text: string }[];
  height?: number;
}

const powersOfTen = Array.from({ length: 11 }, (_, power) => 10 ** power);

/** Named lines over time. */
export const lineChart =
  (points: Point[], { title, log, level, events = [], height = 230 }: LineOptions) =>
  (width: number): Spec => {
    const domain = [...new Set(points.map((point) => point.name))];
    const { color, strokeDash } = seriesEncoding(width, domain, palette, dashes);
    const values = points
      .filter((point) => !log || point.value >= 1)
      .map((point) => ({ ...point, tip: `${point.name}, ${date(point.date)}: ${number(point.value)}` }));
    const years = new Set(points.map((point) => point.date.slice(0, 4)));
    const x = dateAxis(width, years.size > 2 ? "%b %Y" : undefined);
    const y = {
      field: "value",
      type: "quantitative",
      title,
      scale: log ? ({ type: "log" } as const) : { zero: false },
      axis: log ? { ...numberAxis, tickCount: 10, values: powersOfTen } : numberAxis,
    } as const;
    const marked = { data: { values: events.map((event, index) => ({ ...event, row: 4 + 14 * (index % 4) })) } };
    return {
      height,
      layer: [
        ...(level === undefined
          ? []
          : [
              {
                data: { values: [{ value: level }] },
                mark: { type: "rule", color: colours.ink },
                encoding: { y },
              } as const,
            ]),
        ...(events.length === 0
          ? []
          : ([
              { ...marked, mark: { type: "rule", color: colours.grey, strokeDash: [3, 3] }, encoding: { x } },
              {
                ...marked,
                mark: { type: "text", align: "right", baseline: "top", dx: -4, y: { expr: "datum.row" } },
                encoding: { x, text: { field: "text" } },
              },
            ] satisfies Spec[])),
        {
          data: { values },
          mark: { type: "line", strokeWidth: 2 },
          encoding: { x, y, color, strokeDash },
        },
        {
          data: { values },
          mark: {
            type: "circle",
            size: values.length > 15 * domain.length ? 1 : 30,
            opacity: 1,
            stroke: "transparent",
            strokeWidth: 10,
          },
          encoding: { x, y, color, tooltip: { field: "tip" } },
        },
      ],
    };
  };

export interface Bar {
  name: string;
  value: number;
  /** Drawn pale: no difference was found. */
  faint?: boolean;
}

/** A name of more than so many letters, broken at the space nearest its middle. */
function onTwoLines(name: string, letters: number): string {
  const spaces = [...name.matchAll(/ /g)].map((space) => space.index);
  const [middle] = spaces.toSorted((a, b) => Math.abs(2 * a - name.length) - Math.abs(2 * b - name.length));
  return name.length > letters && middle ? `${name.slice(0, middle)}\n${name.slice(middle + 1)}` : name;
}

/** Bars from zero in the order given, each with its value. */
export const barChart =
  (bars: Bar[], title: string, show: (value: number) => string = signed) =>
  (width: number): Spec => {
    const values = bars.map((bar) => ({
      ...bar,
      name: onTwoLines(bar.name, isNarrow(width) ? 18 : 32),
      text: show(bar.value),
      end: Math.max(0, bar.value),
      colour: bar.value < 0 ? colours.orange : colours.blue,
    }));
    // Each value is written to the right of its bar, or of zero, and needs room there.
    const [least, most] = [Math.min(0, ...bars.map((bar) => bar.value)), Math.max(0, ...bars.map((bar) => bar.value))];
    const scale = { domain: [least, most + (isNarrow(width) ? 0.45 : 0.2) * (most - least || 1)], nice: false };
    const x = { field: "value", type: "quantitative", title, scale, axis: { ...numberAxis, tickCount: 4 } } as const;

    return {
      data: { values },
      height: (values.some((bar) => bar.name.includes("\n")) ? 34 : 26) * bars.length,
      encoding: {
        y: {
          field: "name",
          type: "nominal",
          sort: null,
          title: null,
          axis: {
            labelLimit: 260,
            labelExpr: "split(datum.value, '\\n')",
            ticks: false,
            domain: false,
            labelPadding: 6,
          },
        },
      },
      layer: [
        {
          mark: { type: "bar", opacity: { expr: "datum.faint ? 0.3 : 1" } },
          encoding: { x, color: { field: "colour", type: "nominal", scale: null }, tooltip: { field: "name" } },
        },
        {
          mark: { type: "text", align: "left", dx: 4, fontSize: 12 },
          encoding: { x: { ...x, field: "end" }, text: { field: "text" } },
        },
      ],
    };
  };

export interface Cell {
  row: string;
  column: string;
  value: number;
}

/** A grid shaded by value: in one hue, or in two either side of zero. */
export const gridChart =
  (cells: Cell[], title: string, columns?: string) =>
  (width: number): Spec => {
    const most = Math.max(...cells.map((cell) => Math.abs(cell.value))) || 1;
    const scale = cells.some((cell) => cell.value < 0)
      ? ({ scheme: "blueorange", reverse: true, domain: [-most, most] } as const)
      : ({ scheme: "blues", domain: [0, most] } as const);
    const axis = { ticks: false, domain: false, labelLimit: isNarrow(width) ? 120 : 200, labelPadding: 4 };
    return {
      data: { values: cells.map((cell) => ({ ...cell, tip: `${cell.row}, ${cell.column}: ${number(cell.value)}` })) },
      height: 26 * new Set(cells.map((cell) => cell.row)).size,
      mark: { type: "rect", stroke: "white", strokeWidth: 2 },
      encoding: {
        y: { field: "row", type: "nominal", sort: null, title: null, axis },
        x: {
          field: "column",
          type: "ordinal",
          sort: null,
          title: columns ?? null,
          axis: { ...axis, labelAngle: columns ? 0 : -45 },
        },
        color: {
          field: "value",
          type: "quantitative",
          title,
          scale: { ...scale, domain: [...scale.domain] },
          legend: { gradientLength: 150, format: ".2~g" },
        },
        tooltip: { field: "tip" },
      },
    };
  };

export const sparkline = (values: number[]) => (): Spec => ({
  data: { values: values.map((value, index) => ({ index, value })) },
  height: 36,
  mark: { type: "line", color: colours.blue, strokeWidth: 1.5 },
  encoding: {
    x: { field: "index", type: "quantitative", axis: null, scale: { nice: false } },
    y: { field: "value", type: "quantitative", axis: null, scale: { zero: false } },
  },
});
