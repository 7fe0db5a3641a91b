import { useState } from "preact/hooks";
import type { Schemas } from "../../api/types";
import { Chart } from "../../charts/Chart";
import { barChart, gridChart, lineChart } from "../../charts/plain";
import { addDays, date, words } from "../../format";
import { Card, Choice } from "../../parts/Controls";
import { Notice } from "../../parts/Notice";

type Figures = Schemas["SeirFigures"];

// The ten compartments differ a thousandfold, so they are drawn in two groups, on log scales.
const groups = {
  "Compartments: the course of infection": [
    "susceptible",
    "exposed",
    "infected-undocumented",
    "infected-documented",
    "recovered-undocumented",
    "recovered-documented",
  ],
  "Compartments: hospital and deaths": ["in-ward", "in-icu", "on-ventilator", "dead"],
};

export function Seir({ figures }: { figures: Figures }) {
  const path = (name: string, values: number[] = []) =>
    values.map((value, day) => ({ name, date: addDays(figures.firstDate, day), value }));
  const events = [{ date: figures.origin, text: "data end" }];
  const reproduction = [
    ...path("Rₑ", figures.reproductionNumber),
    ...path("Rₑ with immunity", figures.reproductionWithImmunity),
  ];
  return (
    <>
      {Object.entries(groups).map(([title, names]) => {
        const points = names
          .filter((name) => !figures.assumed?.includes(name))
          .flatMap((name) => path(words(name), figures.compartments[name]))
          .filter((point) => point.value >= 1);
        return (
          points.length > 0 && (
            <Card
              key={title}
              title={title}
              about="Most of these are never observed, and their sizes follow from assumed rates. Compartments that no report bears on are left out."
            >
              <Chart
                label={`${title}, by day.`}
                spec={lineChart(points, { title: "People, on a log scale", log: true, events })}
              />
            </Card>
          )
        );
      })}
      <Card
        title="Reproduction number"
        about="Infections grow while Rₑ with immunity is above 1. This is the central run; the sentences above give its interval."
        wide
      >
        <Chart
          label="The reproduction number by day. The sentences above give its present value."
          spec={lineChart(reproduction, { title: "Rₑ", level: 1, events })}
        />
      </Card>
      <Covariates figures={figures} />
    </>
  );
}

function Covariates({ figures: { contributions, origin } }: { figures: Figures }) {
  const rates = [...new Set(contributions.map((each) => each.rate))];
  const [rate, setRate] = useState<string | undefined>(
    rates.find((each) => each === "transmission-undocumented") ?? rates[0],
  );
  const own = contributions.filter((each) => each.rate === rate);
  if (!rate) {
    return (
      <Card title="Covariate weights by lag">
        <Notice kind="empty">This version reads no covariates.</Notice>
      </Card>
    );
  }
  const cells = own
    .flatMap(({ covariate, lags, weights }) =>
      lags.map((lag, index) => ({ row: words(covariate), column: String(lag), value: weights[index] ?? 0 })),
    )
    .sort((a, b) => Number(a.column) - Number(b.column));
  const bars = own
    .map((each) => ({
      name: words(each.covariate) + (each.isUnproven ? " (unproven)" : ""),
      value: each.total,
      faint: each.isUnproven === true,
    }))
    .sort((a, b) => Number(a.faint) - Number(b.faint) || Math.abs(b.value) - Math.abs(a.value));
  return (
    <>
      <Card
        title="Covariate weights by lag"
        about="The change in a rate's logit for one standard deviation of a covariate. These are associations, not causes."
      >
        <div class="controls">
          <Choice label="Rate" value={rate} options={rates.map((each) => [each, words(each)])} onChoose={setRate} />
        </div>
        <Chart
          label={`The weights of ${words(rate)}, by covariate and lag.`}
          spec={gridChart(cells, "Weight", "Lag in days")}
        />
      </Card>
      <Card
        title={`What moved it on ${date(origin)}`}
        about={`${words(rate)}: each covariate's weights times its distance from its average. An unproven one made no forecast of held-out days better.`}
      >
        <Chart
          label={`Each covariate's contribution. The largest is that of ${bars[0]?.name}.`}
          spec={barChart(bars, "Contribution to the logit")}
        />
      </Card>
    </>
  );
}
