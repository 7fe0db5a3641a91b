// What a forecast is held against: the levels, the same time in earlier years, and the peak's window.
import type { Forecast, Observation, Step } from "../api/types";
import { addDays } from "../format";
import { levelNames } from "../parts/Badges";

const levelTints = ["#ffffff", "#fffae9", "#ffeed6", "#fddfcb", "#f2cdc4"];
const yearsShown = 3;

/** A band for each level, cut off at the chart's top. Thresholds that follow the season are known only from the newest datum on. */
export function levelBands({ outlook, newestDatum }: Forecast, first: string, last: string, top: number) {
  const { thresholds, horizons = [], method } = outlook?.level ?? {};
  if (!thresholds) {
    return { bands: [], labels: [] };
  }

  const dated =
    method === "endemic-channel"
      ? [
          { date: newestDatum, cuts: thresholds },
          ...horizons.map((each) => ({ date: each.targetEndDate, cuts: each.thresholds })),
        ]
      : [first, last].map((date) => ({ date, cuts: thresholds }));
  const bands = dated.flatMap(({ date, cuts }) =>
    levelNames.map((name, rank) => ({
      date,
      level: name,
      tint: levelTints[rank],
      value: Math.min(top, cuts[rank - 1] ?? 0),
      upper: Math.min(top, cuts[rank] ?? top),
    })),
  );
  const labels = bands
    .filter((band) => band.date === dated.at(-1)?.date && band.upper - band.value > top / 20)
    .map((band) => ({ ...band, value: (band.value + band.upper) / 2 }));
  return { bands, labels };
}

/** Earlier years' values, moved forward to lie behind this one's. */
export function earlierYears(history: Observation[], step: Step, first: string, last: string) {
  return Array.from({ length: yearsShown }, (_, index) => index + 1).flatMap((yearsAgo) => {
    const days = step === "month" ? Math.round(365.25 * yearsAgo) : 7 * Math.round(52.18 * yearsAgo);
    return history
      .map((row) => ({ value: row.value, reportedOn: row.date, date: addDays(row.date, days), yearsAgo }))
      .filter((row) => row.date >= first && row.date <= last);
  });
}

/** The periods that hold the middle 80% of the peak's chances, unless it has probably passed. */
export function peakWindow({ outlook }: Forecast): { date: string; end: string } | undefined {
  const { dates = [], chancePassed = 1 } = outlook?.peak ?? {};
  const reaching = (share: number) =>
    dates.find((_, index) => dates.slice(0, index + 1).reduce((sum, each) => sum + each.chance, 0) >= share)?.date;
  const [date, end] = [reaching(0.1), reaching(0.9)];
  return chancePassed < 0.5 && date && end ? { date, end } : undefined;
}
