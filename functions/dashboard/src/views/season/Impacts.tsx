import type { Impact } from "../../api/types";
import { Chart } from "../../charts/Chart";
import { seasonChart } from "../../charts/season";
import { capitalised } from "../../format";
import { t } from "../../language";
import { Card, List } from "../../parts/Controls";
import { Warnings } from "../../parts/Notice";
import type { Amount } from "../../scope";

export interface Weighed {
  name: string;
  /** The changes that it shows, in the server's words. */
  title: string;
  warnings: string[];
  assumptions: string[];
  impact?: Impact;
  onDrop?: () => void;
}

/** Scenarios on one chart, and then side by side in words. */
export function Impacts({ scenarios, axis, amount }: { scenarios: Weighed[]; axis: string; amount: Amount }) {
  const pointsOf = (impact: Impact | undefined, side: "unchanged" | "scenario") =>
    impact?.periods.map((period) => ({ date: period.date, value: period[side].median })) ?? [];
  const longest = scenarios.toSorted((a, b) => (b.impact?.periods.length ?? 0) - (a.impact?.periods.length ?? 0))[0]
    ?.impact;
  const courses = [
    { name: t("Unchanged"), points: pointsOf(longest, "unchanged"), kind: "reported" as const },
    ...scenarios.map(({ name, impact }) => ({ name, points: pointsOf(impact, "scenario") })),
  ];
  const distinct = (pick: (scenario: Weighed) => string[]) => [...new Set(scenarios.flatMap(pick))];
  return (
    <Card title={t("Scenarios")} about={t("The lines are medians. The sentences give the intervals.")} wide>
      {longest && (
        <Chart label={t("Each scenario beside the unchanged course.")} spec={seasonChart(courses, axis, amount)} />
      )}
      <div class="pair">
        {scenarios.map(({ name, title, impact, onDrop }) => (
          <div key={name}>
            <h3>{name}</h3>
            <p class="scenario">{capitalised(title)}</p>
            <List of={impact?.sentences ?? []} />
            {onDrop && (
              <button type="button" onClick={onDrop}>
                {t("Remove {name}", { name })}
              </button>
            )}
          </div>
        ))}
      </div>
      <Warnings of={distinct((scenario) => scenario.warnings)} />
      <p class="aside">{distinct((scenario) => scenario.assumptions).join(" ")}</p>
    </Card>
  );
}
