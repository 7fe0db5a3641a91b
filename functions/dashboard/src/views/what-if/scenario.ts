// A scenario as the address holds it: the form's one change, others that go with it, and scenarios to set beside it.
import type { Selection } from "../../address";
import type { Schemas } from "../../api/types";
import { words } from "../../format";
import { t } from "../../language";

export type Change = Schemas["CovariateChange"];

export interface Asked {
  changes: Change[];
  over?: "season" | "forecast";
}

/** SIMLR's one lever, which takes -1, 0 or 1. */
export const policy = "policy";

/** The levers that act on the season's paths whatever the model. A vaccine's are moved by points or days. */
export const seasonLevers: Record<string, { name: string; unit?: string }> = {
  transmission: { name: t("transmission") },
  coverage: { name: t("coverage"), unit: t("Change, in points") },
  effectiveness: { name: t("effectiveness"), unit: t("Change, in points") },
  campaign: { name: t("campaign"), unit: t("Days later") },
};

export const nameOfLever = (lever: string) => words(seasonLevers[lever]?.name ?? lever);

export const isOfVaccine = (lever: string) => seasonLevers[lever]?.unit !== undefined;

export const holdsValue = (lever: string, selection: Selection) =>
  lever === policy || (!isOfVaccine(lever) && selection.value !== undefined);

export const amountIn = (lever: string, selection: Selection) =>
  holdsValue(lever, selection) ? (selection.value ?? "1") : (selection.change ?? "-10");

export function changeIn(covariate: string, selection: Selection): Change {
  const amount = Number(amountIn(covariate, selection));
  const how = holdsValue(covariate, selection)
    ? { value: amount }
    : isOfVaccine(covariate)
      ? { shift: amount }
      : { scale: 1 + amount / 100 };
  return { covariate, from: selection.from, to: selection.until, ...how };
}

/** An address may have been cut short or edited, so whatever is no list is none. */
export function listIn<T>(text?: string): T[] {
  try {
    const list = JSON.parse(text ?? "[]");
    return Array.isArray(list) ? list : [];
  } catch {
    return [];
  }
}

export const textOf = (list: unknown[]) => (list.length > 0 ? JSON.stringify(list) : "");

export function assumedIn({ coverage, effectiveness, generation }: Selection): Schemas["Assumed"] {
  return {
    coverage: coverage ? [`${coverage}%`] : undefined,
    effectiveness: effectiveness ? [`${effectiveness}%`] : undefined,
    generation: generation && `${generation},${Number(generation) / 2}`,
  };
}
