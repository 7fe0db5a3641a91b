import type { Overview, Place, Run, Standing } from "../../api/types";
import { addDays, days, daysBetween, folded } from "../../format";
import { t } from "../../language";
import { isOld } from "../../parts/Notice";
import { nameOf } from "../../scope";

/** A location with a forecast has a standing, whose figures the server has put into words. */
export interface Row {
  code: string;
  name: string;
  /** All that a search can find it by. */
  keywords: string;
  standing?: Standing;
  isCurrent: boolean;
  status: string;
}

export function rowsOf(overview: Overview, run: Run, places: Place[]): Row[] {
  const known = new Map(places.map((place) => [place.code, place]));
  const today = addDays(run.asOf, run.ageDays ?? 0);
  const named = (code: string) => {
    const place = known.get(code);
    const name = place ? nameOf(place) : code;
    return { code, name, keywords: folded(`${name} ${code} ${place?.abbreviation ?? ""}`) };
  };
  return [
    ...overview.locations.map((standing) => {
      const age = days(daysBetween(standing.figures.newestDatum, today));
      const isCurrent = !standing.stale && !isOld(run);
      return {
        ...named(standing.location),
        standing,
        isCurrent,
        status: isCurrent ? t("{age} old", { age }) : t("Stale: {age} old", { age }),
      };
    }),
    ...run.withheld.map(({ location, reason }) => ({
      ...named(location),
      isCurrent: false,
      status: t("Withheld: {reason}", { reason }),
    })),
  ];
}
