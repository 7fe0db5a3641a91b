import type { Config } from "vega-lite";
import { service } from "../language";

/** From Okabe and Ito's palette, whose colours stay apart for colour-blind readers. Lines also differ in their dashes. */
export const colours = {
  ink: "#1b2733",
  blue: "#0072b2",
  orange: "#d55e00",
  green: "#009e73",
  pink: "#cc79a7",
  amber: "#e69f00",
  sky: "#56b4e9",
  grey: "#737f8a",
};

export const palette = [
  colours.blue,
  colours.orange,
  colours.green,
  colours.pink,
  colours.amber,
  colours.sky,
  colours.grey,
];

export const dashes = [
  [1, 0],
  [7, 3],
  [2, 2],
  [9, 3, 2, 3],
  [4, 4],
  [12, 3],
  [1, 4],
];

export const isNarrow = (width: number) => width < 480;

/** Tells named series apart by colour and by dashes, under one legend. */
export function seriesEncoding(width: number, domain: string[], range: string[], patterns: number[][]) {
  const columns = Math.max(1, Math.floor((width - 50) / (40 + 6.5 * Math.max(...domain.map((name) => name.length)))));
  const legend = domain.length > 1 ? { symbolType: "stroke", symbolSize: 500, symbolOpacity: 1, columns } : null;
  const series = { field: "name", type: "nominal", title: null, legend } as const;
  return {
    color: { ...series, scale: { domain, range } },
    strokeDash: { ...series, scale: { domain, range: patterns } },
  };
}

export const dateAxis = (width: number, format = "%-d %b") =>
  ({
    field: "date",
    type: "temporal",
    title: null,
    scale: { type: "utc" },
    axis: {
      format,
      tickCount: Math.max(5, Math.floor(width / 110)),
      grid: false,
      labelOverlap: true,
      labelSeparation: 6,
    },
  }) as const;

/** Thousands as k and millions as M, but no "m" for thousandths. */
export const numberAxis = {
  tickCount: 5,
  labelOverlap: true,
  labelSeparation: 6,
  labelExpr: "abs(datum.value) >= 1000 ? replace(format(datum.value, '~s'), 'G', 'B') : format(datum.value, '~g')",
};

/** A proportion's axis is in percent, as its values are. */
export const axisOf = (amount: (value: number) => string) =>
  amount(1).endsWith("%") ? { ...numberAxis, labelExpr: "format(datum.value, '~%')" } : numberAxis;

const named = (count: number, options: Intl.DateTimeFormatOptions, dayOf: (index: number) => number) =>
  Array.from({ length: count }, (_, index) =>
    new Intl.DateTimeFormat(service.language, { ...options, timeZone: "UTC" }).format(dayOf(index)),
  );
const months = named(12, { month: "short" }, (index) => Date.UTC(2023, index));
const weekdays = named(7, { weekday: "short" }, (index) => Date.UTC(2023, 0, 1 + index));

const locale = {
  number: { decimal: service.catalog.decimal, thousands: service.catalog.thousands, grouping: [3], currency: ["", ""] },
  time: {
    dateTime: "%x",
    date: "%d/%m/%Y",
    time: "%H:%M",
    periods: ["", ""],
    days: weekdays,
    shortDays: weekdays,
    months,
    shortMonths: months,
  },
} as Config["locale"];

export const config: Config = {
  locale,
  font: "system-ui, sans-serif",
  background: "transparent",
  aria: false,
  view: { stroke: null },
  axis: {
    labelFontSize: 12,
    titleFontSize: 12,
    titleFontWeight: "normal",
    labelColor: "#44525f",
    titleColor: "#44525f",
    gridColor: "#e6ebef",
  },
  legend: {
    orient: "top",
    labelFontSize: 12,
    titleFontSize: 12,
    labelLimit: 220,
    titleLimit: 300,
    symbolStrokeWidth: 2,
  },
};
