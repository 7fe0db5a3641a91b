import type { Selection } from "./address";
import { getAll } from "./api/client";
import type { Dataset, Estimate, Place, Published } from "./api/types";
import { none, number, range, wholeNumber } from "./format";
import { localised, service } from "./language";

/** A selection made definite: what every view is given. */
export interface Scope {
  selection: Selection;
  dataset: Dataset;
  published: Published;
  places: Place[];
  place: Place;
}

export type Amount = (value?: number) => string;

/** Writes the target's values: a count as a whole number, and a proportion in percent. */
export function amountOf({ dataset, published }: Pick<Scope, "dataset" | "published">): Amount {
  const signal = dataset.signals.find((each) => each.name === published.target);
  if (signal?.measure === "share" && signal.ceiling === 1) {
    return (value) => (value === undefined ? none : number(100 * value) + localised("%"));
  }

  const isRatio = signal?.measure === "share" || signal?.measure === "rate";
  return (value) => (value === undefined || isRatio ? number(value) : wholeNumber(value));
}

/** A median with its interval. */
export const estimated = ({ lower, median, upper }: Estimate, amount: Amount) =>
  `${amount(median)} (${range(amount(lower), amount(upper))})`;

export const nameOf = (place: Place) => place.name ?? place.code;

/** The locations that have the target, by name. */
export async function placesOf(dataset: Dataset, published?: Published): Promise<Place[]> {
  const { locations } = await getAll<"locations", { locations: Place[] }>(
    `datasets/${dataset.name}/locations`,
    "locations",
    { signal: published?.target },
  );
  return locations.sort((a, b) => nameOf(a).localeCompare(nameOf(b), service.language));
}

/** By population; where none is known, by the size of the target. */
export const largest = (places: Place[]) =>
  places.reduce((most, place) =>
    ((place.population ?? 0) - (most.population ?? 0) || (place.newestValue ?? 0) - (most.newestValue ?? 0)) > 0
      ? place
      : most,
  );

/** The published forecasts of the chosen target at the chosen step, which are the ones that can share a chart. */
export const peersOf = ({ dataset, published }: Scope) =>
  dataset.forecasts.filter((other) => other.target === published.target && other.step === published.step);

/** Changes whenever a view must fetch again. */
export const identityOf = ({ dataset, published, place }: Scope) => [
  dataset.name,
  published.target,
  published.model,
  published.step,
  place.code,
];
