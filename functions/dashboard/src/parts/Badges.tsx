import type { Schemas } from "../api/types";
import type { Key } from "../charts/AreaMap";
import { none, words } from "../format";

export const levels: Schemas["ActivityLevel"][] = ["very-low", "low", "moderate", "high", "very-high"];
export const trends: Schemas["TrendLabel"][] = [
  "declining",
  "likely-declining",
  "not-changing",
  "likely-growing",
  "growing",
];

/** CDC's "not changing" only means that neither way is likely. */
const trendName = (trend: string) => (trend === "not-changing" ? "No clear trend" : words(trend));

export const levelKey: Key = {
  title: "Level now",
  labels: levels.map(words),
  marks: ["VL", "L", "M", "H", "VH"],
  tone: "level",
};
export const trendKey: Key = {
  title: "Forecast trend",
  labels: trends.map(trendName),
  marks: ["↓↓", "↓", "→", "↑", "↑↑"],
  tone: "trend",
};

export const Level = ({ level }: { level?: Schemas["ActivityLevel"] }) =>
  level ? <span class={`badge level${levels.indexOf(level)}`}>{words(level)}</span> : <span>{none}</span>;

export const Trend = ({ trend }: { trend?: Schemas["TrendLabel"] }) =>
  trend ? (
    <span class="trend">
      <span aria-hidden="true">{trendKey.marks[trends.indexOf(trend)]} </span>
      {trendName(trend)}
    </span>
  ) : (
    <span>{none}</span>
  );
