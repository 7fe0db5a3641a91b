import type { Horizon } from "./api/types";

const levels = [
  0.01, 0.025, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95,
  0.975, 0.99,
];

const at = (values: number[], index: number) => values[index] ?? Number.NaN;

export function bandsOf({ quantiles }: Pick<Horizon, "quantiles">) {
  const quantile = (level: number) => at(quantiles, levels.indexOf(level));
  return {
    low95: quantile(0.025),
    low90: quantile(0.05),
    high90: quantile(0.95),
    low50: quantile(0.25),
    median: quantile(0.5),
    high50: quantile(0.75),
    high95: quantile(0.975),
  };
}
