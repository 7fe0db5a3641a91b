import type { Schemas } from "../../api/types";
import { Chart } from "../../charts/Chart";
import { barChart, lineChart } from "../../charts/plain";
import { date, number, percent, ratio, words } from "../../format";
import { Card } from "../../parts/Controls";
import { Notice } from "../../parts/Notice";
import { Table } from "../../parts/Table";

type Week = Pick<Figures["fitted"][number], "end" | "cases" | "beta" | "gamma">;

type Figures = Schemas["SimlrFigures"];

export function Simlr({
  figures: { fitted, weeks, policyChanges, nextPolicy, growthWeight = 0 },
}: {
  figures: Figures;
}) {
  const line = <T extends Week>(name: string, rows: T[], pick: (week: T) => number) =>
    rows.map((week) => ({ name, date: week.end, value: pick(week) }));
  const all = [...fitted, ...weeks];
  const rates = [...line("Transmission β", all, (week) => week.beta), ...line("Removal γ", all, (week) => week.gamma)];
  const cases = [
    ...line("Reported, then the mixture of two", all, (week) => week.cases),
    ...line("Follow the trend", weeks, (week) => week.trendCases),
    ...line("Repeat last week", weeks, (week) => week.lastWeekCases),
    ...line(
      "Damped growth",
      weeks.filter((week) => week.growthCases !== undefined),
      (week) => week.growthCases ?? 0,
    ),
  ];
  const events = [{ date: fitted.at(-1)?.end ?? "", text: "data end" }];
  const chances = Object.entries(nextPolicy).map(([name, chance]) => ({ name: words(name), value: 100 * chance }));
  return (
    <>
      <Card
        title="Policy changes"
        about="Those of the last eight weeks. A change makes the present trend less likely to hold."
      >
        {policyChanges?.length ? (
          <Table
            caption="Policy changes"
            rows={policyChanges}
            columns={[
              { name: "Date", text: true, show: (change) => date(change.date) },
              { name: "Policy", text: true, show: (change) => words(change.policy) },
              { name: "Change", text: true, show: (change) => (change.direction > 0 ? "Tightened" : "Relaxed") },
            ]}
          />
        ) : (
          <Notice kind="empty">
            {policyChanges ? "No tracked policy has changed." : "There are no data on this location's own policies."}
          </Notice>
        )}
        <Chart
          label="The chances of the next policy change."
          spec={barChart(chances, "Chance in a coming week, %", (value) => percent(value / 100))}
        />
      </Card>
      <Card title="Rates" about="Fitted to each week, then carried on along their trends.">
        <Chart
          label="Transmission and removal by week. The sentences above give their values."
          spec={lineChart(rates, { title: "A day", events })}
        />
      </Card>
      <Card title="The experts">
        <Chart
          label="The experts' forecasts. The table holds the same figures."
          spec={lineChart(cases, { title: "Cases a week", events })}
        />
      </Card>
      <Card title="Expert weights" about="The trend's weight is the chance that no policy change has ended it.">
        <Table
          caption="Expert weights by week"
          rows={weeks}
          columns={[
            { name: "Week to", text: true, show: (week) => date(week.end) },
            { name: "Trend", show: (week) => `${percent(week.trendWeight)} of ${number(week.trendCases)}` },
            { name: "Last week", show: (week) => `${percent(1 - week.trendWeight)} of ${number(week.lastWeekCases)}` },
            { name: "Their mixture", show: (week) => number(week.cases) },
            { name: `Damped growth, at ${percent(growthWeight)}`, show: (week) => number(week.growthCases) },
            { name: "Policy", show: (week) => `× ${ratio(week.policyFactor ?? 1)}` },
            { name: "Forecast", show: (week) => number(week.forecast) },
          ]}
        />
      </Card>
    </>
  );
}
