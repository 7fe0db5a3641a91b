import type { Selection } from "./address";
import { getAll } from "./api/client";
import type { Dataset, Line, Place } from "./api/types";

/** A selection made definite: what every view is given. */
export interface Scope {
  selection: Selection;
  dataset: Dataset;
  line: Line;
  places: Place[];
  place: Place;
}

export const nameOf = (place: Place) => place.name ?? place.code;

/** The locations that have the target, by name. */
export async function placesOf(dataset: Dataset, line: Line): Promise<Place[]> {
  const { locations } = await getAll<"locations", { locations: Place[] }>(
    `datasets/${dataset.name}/locations`,
    "locations",
    { signal: line.target },
  );
  return locations.sort((a, b) => nameOf(a).localeCompare(nameOf(b), "en"));
}

/** By population; where none is known, by the size of the target. */
export const largest = (places: Place[]) =>
  places.reduce((most, place) =>
    ((place.population ?? 0) - (most.population ?? 0) || (place.newestValue ?? 0) - (most.newestValue ?? 0)) > 0
      ? place
      : most,
  );

/** The published lines of the chosen target at the chosen step, which are the ones that can share a chart. */
export const peersOf = ({ dataset, line }: Scope) =>
  dataset.forecasts.filter((other) => other.target === line.target && other.step === line.step);

/** Changes whenever a view must fetch again. */
export const identityOf = ({ dataset, line, place }: Scope) => [
  dataset.name,
  line.target,
  line.model,
  line.step,
  place.code,
];
