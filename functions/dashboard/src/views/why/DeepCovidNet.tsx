import type { Schemas } from "../../api/types";
import { Chart } from "../../charts/Chart";
import { barChart, gridChart } from "../../charts/plain";
import { words } from "../../format";
import { Card } from "../../parts/Controls";

type Importance = NonNullable<Figures["analyses"]>["features"][number];

type Figures = Schemas["DeepCovidNetFigures"];

const lost = "Accuracy lost, in points";

export function DeepCovidNet({ figures: { moves, analyses } }: { figures: Figures }) {
  const groups = Object.keys(moves);
  const bars = Object.entries(moves).map(([name, value]) => ({ name: words(name), value }));
  const drops = (items: Importance[], label: (name: string) => string) =>
    items.map(({ name, drop }) => ({ name: label(name), value: 100 * drop }));
  const cells = groups.slice(1).flatMap((row, index) =>
    groups.slice(0, index + 1).map((column) => {
      const pair = analyses?.interactions.find(
        ({ first, second }) => [first, second].includes(row) && [first, second].includes(column),
      );
      return { row: words(row), column: words(column), value: pair?.effect ?? 0 };
    }),
  );
  return (
    <>
      <Card
        title="What moved this location"
        about="The expected class, less what it would be with a group of inputs at its average."
      >
        <Chart
          label="Each group's effect here. The sentences above name the largest."
          spec={barChart(bars, "Classes")}
        />
      </Card>
      {analyses && (
        <>
          <Card title="Features" about="For all locations: what is lost when a feature is replaced by noise.">
            <Chart
              label={`The most important features. The first is ${analyses.features[0]?.name}.`}
              spec={barChart(drops(analyses.features, words), lost)}
            />
          </Card>
          <Card title="Days" about="The same for each day of the inputs, counted back from the target day.">
            <Chart
              label="The importance of each day."
              spec={barChart(
                drops(analyses.days, (days) => `${days} days before`),
                lost,
              )}
            />
          </Card>
          {cells.length > 0 && (
            <Card
              title="Interactions"
              about="What two groups do to the forecast together, beyond what each does alone."
            >
              <Chart
                label={`The interaction grid. The strongest pair is ${analyses.interactions[0]?.first} and ${analyses.interactions[0]?.second}.`}
                spec={gridChart(cells, "Effect on the logits")}
              />
            </Card>
          )}
        </>
      )}
    </>
  );
}
