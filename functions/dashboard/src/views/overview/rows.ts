import type { Forecast, Standing } from "../../api/types";
import { bandsOf, chanceOfHigherClass, classOf } from "../../distribution";
import { chance, count, daysBetween, none, words } from "../../format";
import { levels } from "../../parts/Badges";
import type { Amount } from "../../scope";

export interface Row {
  code: string;
  name: string;
  forecast?: Forecast;
  standing?: Standing;
  /** The forecast as a number to sort by, and in words. */
  size?: number;
  outlook: string;
  range?: string;
  rise?: number;
  status: string;
}

interface Setting {
  /** The end of the period whose forecast is shown. */
  day: string;
  today: string;
  amount: Amount;
}

export function rowOf(forecast: Forecast, standing: Standing, { day, today, amount }: Setting): Row {
  const status = `${forecast.stale ? "Stale: " : ""}${count(daysBetween(forecast.newestDatum, today), "day")} old`;
  const row = { code: forecast.location, name: standing.name, forecast, standing, status };
  const classes = forecast.classes?.find((each) => each.targetEndDate === day) ?? forecast.class;
  if (classes) {
    const size = classes.classes.names.indexOf(classes.mostLikely);
    const present = standing.level ? levels.indexOf(standing.level) : classOf(classes, forecast.newestValue);
    const outlook = forecast.classes ? words(classes.mostLikely) : classes.mostLikely;
    return {
      ...row,
      size,
      outlook,
      range: chance(classes.probabilities[size]),
      rise: chanceOfHigherClass(classes, present),
    };
  }

  const horizon = forecast.horizons.find((each) => each.targetEndDate === day);
  if (!horizon) {
    return { ...row, outlook: none };
  }

  const { low95, median, high95 } = bandsOf(horizon);
  const rise = forecast.outlook?.trend.chanceOfGrowth;
  return { ...row, size: median, outlook: amount(median), range: `${amount(low95)} to ${amount(high95)}`, rise };
}
