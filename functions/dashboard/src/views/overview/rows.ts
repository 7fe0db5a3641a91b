import type { Forecast } from "../../api/types";
import { bandsOf, chanceOfHigherClass, chanceOfRise } from "../../distribution";
import { chance, count, none, number } from "../../format";

export interface Row {
  code: string;
  name: string;
  forecast?: Forecast;
  /** The forecast as a number to sort by, and in words. */
  size?: number;
  outlook: string;
  range?: string;
  rise?: number;
  status: string;
}

export function rowOf(forecast: Forecast, name: string, day: string, isTotal: boolean): Row {
  const row = {
    code: forecast.location,
    name,
    forecast,
    status: `${forecast.stale ? "Stale: " : ""}${count(forecast.ageDays, "day")} old`,
  };
  const [classes, horizon] = [forecast.class, forecast.horizons.find((each) => each.targetEndDate === day)];
  if (classes) {
    const size = classes.classes.names.indexOf(classes.mostLikely);
    return {
      ...row,
      size,
      outlook: classes.mostLikely,
      range: chance(classes.probabilities[size]),
      rise: chanceOfHigherClass(classes, forecast.newestValue),
    };
  }
  if (!horizon) {
    return { ...row, outlook: none };
  }
  const { low95, median, high95 } = bandsOf(horizon);
  return {
    ...row,
    size: median,
    outlook: number(median),
    range: `${number(low95)} to ${number(high95)}`,
    rise: isTotal ? undefined : chanceOfRise(forecast, horizon),
  };
}
