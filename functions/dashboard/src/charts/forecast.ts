import type { Forecast, Observation, Step } from "../api/types";
import { bandsOf } from "../distribution";
import { addDays, date, number } from "../format";
import { steps } from "../steps";
import type { Spec } from "./Chart";
import { colours, dashes, dateAxis, isNarrow, numberAxis, palette, seriesEncoding } from "./theme";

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
}

const [reported, asThen, settling] = ["Reported", "Reported at the time", "Nowcast"];

/** History, and forecasts that fan out from where it ended. */
export const forecastChart =
  ({ history, step, title, fans, origin, then = [], nowcastOf }: Picture) =>
  (width: number): Spec => {
    const span = steps[step].daysBefore / (width < 700 ? 2 : 1);
    const ends = fans.flatMap((fan) => fan.forecast.horizons.map((horizon) => horizon.targetEndDate));
    const first = addDays(origin, -span);
    const last = [...ends, addDays(origin, steps[step].daysAfter)].sort().at(-1) ?? origin;
    const observed = (name: string, rows: Observation[]) =>
      rows
        .filter((row) => row.date >= first && row.date <= last)
        .map((row) => ({ ...row, name, tip: `${name}, ${date(row.date)}: ${number(row.value)}` }));
    const nowcast = observed(
      settling,
      nowcastOf?.nowcast?.map((week) => ({ date: week.date, value: week.expected })) ?? [],
    );
    const ahead = fans.flatMap(({ name, forecast, bands }) =>
      forecast.horizons.map((horizon) => {
        const { median, ...edges } = bandsOf(horizon);
        const tip = `${name}, ${date(horizon.targetEndDate)}: ${number(median)} (95%: ${number(edges.low95)} to ${number(edges.high95)})`;
        return { name, date: horizon.targetEndDate, value: median, ...edges, bands, tip };
      }),
    );
    const series = [
      { name: reported, colour: colours.ink, dash: dashes[0] },
      ...(then.length > 0 ? [{ name: asThen, colour: colours.orange, dash: dashes[2] }] : []),
      ...(nowcast.length > 0 ? [{ name: settling, colour: colours.orange, dash: dashes[2] }] : []),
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
    const y = { field: "value", type: "quantitative", title, axis: numberAxis } as const;
    const lines = [...observed(asThen, then), ...nowcast, ...observed(reported, history), ...ahead];
    const band = (percent: 50 | 95) => ({
      data: { values: ahead.filter((row) => row.bands.includes(percent)) },
      mark: { type: "area", opacity: percent === 95 ? 0.14 : 0.24 } as const,
      encoding: { y: { ...y, field: `low${percent}` }, y2: { field: `high${percent}` }, color },
    });
    return {
      height: isNarrow(width) ? 230 : 300,
      encoding: { x: dateAxis(width) },
      layer: [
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
