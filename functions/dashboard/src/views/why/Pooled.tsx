import type { Schemas } from "../../api/types";
import { Chart } from "../../charts/Chart";
import { barChart } from "../../charts/plain";
import { date, words } from "../../format";
import { Card } from "../../parts/Controls";
import { Table } from "../../parts/Table";
import type { Amount } from "../../scope";

type Figures = Schemas["PooledFigures"] | Schemas["PriorFigures"] | Schemas["SeasonalFigures"];

export function Pooled({
  model,
  figures: { reported, horizons },
  amount,
}: {
  model: string;
  figures: Figures;
  amount: Amount;
}) {
  const signed = (value: number) => (value > 0 ? "+" : "") + amount(value);
  const last = horizons.at(-1);
  const bars = Object.entries(last?.contributions ?? {}).map(([name, value]) => ({ name: words(name), value }));
  const rows = [...Object.keys(last?.contributions ?? {}), "in-all"];
  return (
    <>
      <Card
        title="Contributions"
        about={`What each group of inputs adds to the newest value of ${amount(reported)}. They describe the model, not causes.`}
      >
        <Chart
          label="Contributions at the last horizon. The table holds the same figures."
          spec={barChart(bars, `Change in the median by ${date(last?.targetEndDate)}`, signed)}
        />
      </Card>
      <Card title="At each horizon">
        <Table
          caption={`Contributions by horizon, in ${model}`}
          rows={rows}
          columns={[
            { name: "Inputs", text: true, show: words },
            ...horizons.map((horizon) => ({
              name: date(horizon.targetEndDate),
              show: (row: string) => signed(horizon.contributions[row] ?? horizon.change),
            })),
          ]}
        />
      </Card>
    </>
  );
}
