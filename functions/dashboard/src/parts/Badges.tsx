import type { Schemas } from "../api/types";
import type { Key } from "../charts/AreaMap";
import { capitalised, none } from "../format";
import { t } from "../language";

export const levels: Schemas["ActivityLevel"][] = ["very-low", "low", "moderate", "high", "very-high"];
export const trends: Schemas["TrendLabel"][] = [
  "declining",
  "likely-declining",
  "not-changing",
  "likely-growing",
  "growing",
];

export const levelNames = [t("very low"), t("low"), t("moderate"), t("high"), t("very high")].map(capitalised);
const trendNames = [t("declining"), t("likely declining"), t("no clear trend"), t("likely growing"), t("growing")].map(
  capitalised,
);

export const levelKey: Key = {
  title: t("Level now"),
  labels: levelNames,
  marks: t("VL L M H VH").split(" "),
  tone: "level",
};
export const trendKey: Key = {
  title: t("Forecast trend"),
  labels: trendNames,
  marks: ["↓↓", "↓", "→", "↑", "↑↑"],
  tone: "trend",
};

export const Level = ({ level }: { level?: Schemas["ActivityLevel"] }) =>
  level ? (
    <span class={`badge level${levels.indexOf(level)}`}>{levelNames[levels.indexOf(level)]}</span>
  ) : (
    <span>{none}</span>
  );

export const Trend = ({ trend }: { trend?: Schemas["TrendLabel"] }) =>
  trend ? (
    <span class="trend">
      <span aria-hidden="true">{trendKey.marks[trends.indexOf(trend)]} </span>
      {trendNames[trends.indexOf(trend)]}
    </span>
  ) : (
    <span>{none}</span>
  );
