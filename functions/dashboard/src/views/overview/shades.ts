import type { Key } from "../../charts/map";
import { chance, number } from "../../format";
import type { Row } from "./rows";

// Blue to orange, which stay apart for colour-blind readers; and one hue that darkens with the class.
const riseKey: Key = {
  title: "Chance of a rise",
  labels: ["under 20%", "20 to 40%", "40 to 60%", "60 to 80%", "80% or more"],
  colours: ["#2166ac", "#92c5de", "#f4f1ea", "#fdb863", "#b35806"],
};
const classColours = ["#fff3d6", "#fdbf6f", "#e2690f", "#8c2d04", "#4a1402", "#1f0800"];

// A running total can only rise, so its map shows by how much.
export function shadesOf(rows: Row[], classes: string[] | undefined, isTotal: boolean) {
  const growthLimits = [0.01, 0.05, 0.2];
  const key: Key = classes
    ? { title: "New cases in the week, most likely", labels: classes, colours: classColours.slice(0, classes.length) }
    : isTotal
      ? {
          title: "Median growth",
          labels: ["under 1%", "1 to 5%", "5 to 20%", "20% or more"],
          colours: classColours.slice(0, 4),
        }
      : riseKey;
  const shades = rows.flatMap(({ code, name, forecast, size, outlook, rise }) => {
    if (!forecast || size === undefined) {
      return [];
    }
    const band = classes
      ? size
      : rise === undefined
        ? growthLimits.filter((limit) => size / forecast.newestValue - 1 >= limit).length
        : Math.min(4, Math.floor(5 * rise));
    return [
      {
        code,
        label: key.labels[band] ?? "",
        tip: `${name}: ${number(forecast.newestValue)} now, ${outlook} forecast${rise === undefined ? "" : `; chance of a rise ${chance(rise)}`}`,
      },
    ];
  });
  return [shades, key] as const;
}
