import type { Forecast, Observation, Step } from "../api/types";
import { bandsOf } from "../distribution";
import { addDays, date, number, range } from "../format";
import { t } from "../language";
import { steps } from "../steps";
import type { Spec } from "./Chart";
import { earlierYears, levelBands, peakWindow } from "./context";
import { axisOf, colours, dashes, dateAxis, isNarrow, palette, seriesEncoding } from "./theme";

export interface Fan {
  name: string;
  forecast: Forecast;
  /** Which intervals to shade. */
  bands: (50 | 95)[];
}

interface Picture {
  history: Observation[];
  step: Step;
  title: string;
  fans: Fan[];
  /** The date of the newest datum that was forecast from. The chart is cut to the months around it. */
  origin: string;
  /** The figures as they stood when an earlier forecast was made. */
  then?: Observation[];
  /** A forecast whose nowcast is shown. */
  nowcastOf?: Forecast;
  /** A forecast whose levels and peak are shown, with earlier years. */
  contextOf?: Forecast;
  amount?: (value: number) => string;
}

const [reported, asThen, settling, earlier] = [
  t("Reported"),
  t("Reported at the time"),
  t("Nowcast"),
  t("Earlier years"),
];

/** History, and forecasts that fan out from where it ended. */
export const forecastChart =
  ({ history, step, title, fans, origin, then = [], nowcastOf, contextOf, amount = number }: Picture) =>
  (width: number): Spec => {
    const span = steps[step].daysBefore / (width < 700 ? 2 : 1);
    const ends = fans.flatMap((fan) => fan.forecast.horizons.map((horizon) => horizon.targetEndDate));
    const first = [addDays(origin, -span), history[0]?.date ?? ""].sort().at(-1) ?? origin;
    const peak = contextOf && peakWindow(contextOf);
    const toPeak = [peak?.end ?? origin, addDays(origin, steps[step].daysBefore / 2)].sort()[0] ?? origin;
    const last = [...ends, toPeak, addDays(origin, steps[step].daysAfter)].sort().at(-1) ?? origin;
    const observed = (name: string, rows: Observation[]) =>
      rows
        .filter((row) => row.date >= first && row.date <= last)
        .map((row) => ({ ...row, name, tip: `${name}, ${date(row.date)}: ${amount(row.value)}` }));
    const open = (nowcastOf?.nowcast ?? []).filter((row) => row.expected !== row.reported && row.date >= first);
    const nowcast = open.map(({ date: day, expected, lower = expected, upper = expected }) => ({
      name: settling,
      date: day,
      value: expected,
      lower,
      upper,
      tip: `${settling}, ${date(day)}: ${amount(expected)} (95%: ${range(amount(lower), amount(upper))})`,
    }));
    const ahead = fans.flatMap(({ name, forecast, bands }) =>
      forecast.horizons.map((horizon) => {
        const { median, ...edges } = bandsOf(horizon);
        const tip = `${name}, ${date(horizon.targetEndDate)}: ${amount(median)} (95%: ${range(amount(edges.low95), amount(edges.high95))})`;
        return { name, date: horizon.targetEndDate, value: median, ...edges, bands, tip };
      }),
    );
    const past = (contextOf ? earlierYears(history, step, first, last) : []).map((row) => ({
      ...row,
      name: earlier,
      tip: `${date(row.reportedOn)}: ${amount(row.value)}`,
    }));
    const series = [
      { name: reported, colour: colours.ink, dash: dashes[0] },
      ...(then.length > 0 ? [{ name: asThen, colour: colours.orange, dash: dashes[2] }] : []),
      ...(nowcast.length > 0 ? [{ name: settling, colour: colours.orange, dash: dashes[2] }] : []),
      ...(past.length > 0 ? [{ name: earlier, colour: "#9aa5af", dash: dashes[0] }] : []),
      ...fans.map(({ name }, index) => ({
        name,
        colour: palette[index % palette.length],
        dash: dashes[(index + 1) % dashes.length],
      })),
    ];
    const domain = series.map((each) => each.name);
    const { color, strokeDash } = seriesEncoding(
      width,
      domain,
      series.map((each) => each.colour ?? colours.grey),
      series.map((each) => each.dash ?? []),
    );
    const lines = [...observed(asThen, then), ...nowcast, ...observed(reported, history), ...ahead];

    // One great year must not flatten this one, so earlier years may only double the scale.
    const highest = Math.max(
      ...lines.map((row) => row.value),
      ...nowcast.map((row) => row.upper),
      ...ahead.map((row) => (row.bands.includes(95) ? row.high95 : row.high50)),
    );
    const top = 1.05 * Math.min(2 * highest, Math.max(highest, ...past.map((row) => row.value))) || 1;
    const scale = { domain: [0, top], nice: false };
    const axis = axisOf(amount);
    const y = { field: "value", type: "quantitative", title, axis, scale } as const;
    const { bands, labels } = contextOf ? levelBands(contextOf, first, last, top) : { bands: [], labels: [] };
    const peaks = peak && peak.date <= last ? [{ date: peak.date, end: [peak.end, last].sort()[0], value: 0 }] : [];
    const behind = [
      {
        data: { values: bands },
        mark: { type: "area" },
        encoding: {
          y: { ...y, stack: null },
          y2: { field: "upper" },
          fill: { field: "tint", type: "nominal", scale: null },
        },
      } as const,
      {
        data: { values: past },
        mark: { type: "line", strokeWidth: 1.2, clip: true },
        encoding: { y, color, strokeDash, detail: { field: "yearsAgo" }, tooltip: { field: "tip" } },
      } as const,
      {
        data: { values: labels },
        mark: { type: "text", align: "right", dx: -3, color: "#6b3a17" },
        encoding: { y, text: { field: "level" } },
      } as const,
      {
        data: { values: peaks },
        mark: { type: "rule", strokeWidth: 6, color: colours.green, yOffset: -3, strokeCap: "round" },
        encoding: { y, x2: { field: "end" } },
      } as const,
      {
        data: { values: peaks },
        mark: { type: "text", align: "left", dy: -14, color: "#00684c", text: t("Likely peak") },
        encoding: { y },
      } as const,
      {
        data: { values: nowcast },
        mark: { type: "rule", strokeWidth: 5, opacity: 0.35 },
        encoding: { y: { ...y, field: "lower" }, y2: { field: "upper" }, color },
      } as const,
    ].filter((layer) => layer.data.values.length > 0);
    const band = (percent: 50 | 95) => ({
      data: { values: ahead.filter((row) => row.bands.includes(percent)) },
      mark: { type: "area", opacity: percent === 95 ? 0.14 : 0.24 } as const,
      encoding: { y: { ...y, field: `low${percent}` }, y2: { field: `high${percent}` }, color },
    });
    return {
      height: isNarrow(width) ? 230 : 300,
      encoding: { x: dateAxis(width, step === "month" ? "%b %Y" : undefined) },
      layer: [
        ...behind,
        ...([95, 50] as const).filter((percent) => ahead.some((row) => row.bands.includes(percent))).map(band),
        { data: { values: lines }, mark: { type: "line", strokeWidth: 2 }, encoding: { y, color, strokeDash } },
        {
          data: { values: lines },
          mark: { type: "circle", size: steps[step].dotSize, opacity: 1, stroke: "transparent", strokeWidth: 10 },
          encoding: { y, color, tooltip: { field: "tip" } },
        },
      ],
    };
  };
