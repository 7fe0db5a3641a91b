import type { Schemas } from "../../api/types";
import { Chart } from "../../charts/Chart";
import { barChart, sparkline } from "../../charts/plain";
import { count, number, words } from "../../format";
import { Card } from "../../parts/Controls";
import { Notice } from "../../parts/Notice";

type Effect = NonNullable<Figures["ablations"]>["realTime"][number];

type Figures = Schemas["DeepCovidFigures"];

export function DeepCovid({ figures: { inputs, ablations } }: { figures: Figures }) {
  const place = (group: string) =>
    ablations?.realTime.find((effect) => effect.group === group)?.rank ?? Number.MAX_SAFE_INTEGER;
  return (
    <>
      <div class="stack">
        <Ranking
          title="Real-time: what moves the forecast"
          axis="How far it moves without the group"
          effects={ablations?.realTime}
        />
        <Ranking
          title="Retrospective: what helped"
          axis="Error added by leaving the group out"
          effects={ablations?.retrospective}
        />
      </div>
      <Card title="Input series" about="The signals' recent values, in the order of their groups' real-time rank.">
        {inputs.length === 0 && <Notice kind="empty">This version reads only the target's own past.</Notice>}
        {inputs
          .toSorted((a, b) => place(a.group) - place(b.group))
          .map(({ signal, group, delayDays, recent }) => (
            <div key={signal} class="spark">
              <p>
                {words(signal)}
                <span class="aside">
                  {words(group)}; now {number(recent.at(-1))}
                  {delayDays > 0 && `, ${count(delayDays, "day")} late`}
                </span>
              </p>
              <Chart
                label={`${words(signal)}: from ${number(recent[0])} to ${number(recent.at(-1))}.`}
                spec={sparkline(recent)}
              />
            </div>
          ))}
      </Card>
    </>
  );
}

function Ranking({ title, axis, effects = [] }: { title: string; axis: string; effects?: Effect[] }) {
  const bars = effects
    .toSorted((a, b) => b.errorChange - a.errorChange)
    .map(({ group, errorChange, rank }) => ({
      name: words(group) + (rank ? "" : " (n.s.)"),
      value: errorChange,
      faint: !rank,
    }));
  return (
    <Card
      title={title}
      about="The networks are trained again without each group of signals. “n.s.” marks a difference that is not significant."
    >
      {bars.length > 0 ? (
        <Chart
          label={`Signal groups in order: ${bars.map((bar) => bar.name).join(", ")}.`}
          spec={barChart(bars, axis)}
        />
      ) : (
        <Notice kind="empty">No group of signals was tested for this version.</Notice>
      )}
    </Card>
  );
}
