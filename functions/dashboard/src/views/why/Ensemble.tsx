import type { Schemas } from "../../api/types";
import { Chart } from "../../charts/Chart";
import { barChart } from "../../charts/plain";
import { count, percent, ratio } from "../../format";
import { Card } from "../../parts/Controls";
import { Table } from "../../parts/Table";
import type { Amount } from "../../scope";
import { Pictures } from "./Pictures";

type Figures = Schemas["EnsembleFigures"];

/** The weights, and then each member's own explanation. */
export function Ensemble({
  figures: { members, tasks },
  amount,
  said,
}: {
  model: string;
  figures: Figures;
  amount: Amount;
  said: string;
}) {
  const bars = members.map(({ model, weight }) => ({ name: model, value: 100 * weight }));
  return (
    <>
      <Card
        title="Weights"
        about={
          tasks > 0
            ? `The members were scored on ${count(tasks, "past forecast")}.`
            : "No recent forecast could be scored."
        }
      >
        <Chart
          label="The members' weights. The table holds the same figures."
          spec={barChart(bars, "Weight, %", (value) => percent(value / 100))}
        />
      </Card>
      <Card title="Members" about="The recent score is a share of the baseline's; lower is better.">
        <Table
          caption="The ensemble's members"
          rows={members}
          columns={[
            { name: "Model", text: true, show: (member) => member.model },
            { name: "Weight", show: (member) => percent(member.weight) },
            { name: "At the start", show: (member) => percent(member.prior) },
            { name: "Recent score", show: (member) => ratio(member.relativeScore) },
            { name: "Last median", show: (member) => amount(member.medians.at(-1)) },
          ]}
        />
      </Card>
      {members.map(({ model, sentences, figures }) => [
        <Card key={model} title={`What ${model} says`} wide>
          <p class="sentence">{sentences.filter((sentence) => !said.includes(sentence)).join(" ") || "As above."}</p>
        </Card>,
        <Pictures key={`${model} pictures`} model={model} figures={figures} amount={amount} />,
      ])}
    </>
  );
}
