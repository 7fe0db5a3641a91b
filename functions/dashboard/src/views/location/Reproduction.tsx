import { get } from "../../api/client";
import type { Forecast, Run, Schemas } from "../../api/types";
import { Chart } from "../../charts/Chart";
import { lineChart } from "../../charts/plain";
import { number } from "../../format";
import { Card } from "../../parts/Controls";
import { Load } from "../../parts/Load";
import type { Scope } from "../../scope";

const mostDays = 120;

/** R over time, for a forecast whose outlook has the newest. */
export function Reproduction({ scope, run, forecast }: { scope: Scope; run: Run; forecast: Forecast }) {
  const newest = forecast.outlook?.observedReproduction;
  const query = { target: run.target, location: forecast.location, asOf: run.asOf };
  const fetch = () => get<Schemas["ReproductionView"]>(`datasets/${scope.dataset.name}/reproduction`, query);
  return !newest ? null : (
    <Card title="R as observed" about="Over the seven days to each date, allowing for late reports.">
      <Load what="the history of R" on={[scope.dataset.name, query]} fetch={fetch}>
        {({ estimates }) => (
          <Chart
            label={`R over time. The newest is ${number(newest.value.median)}.`}
            spec={lineChart(
              estimates.slice(-mostDays).flatMap(({ date, median, lower, upper }) => [
                { name: "R", date, value: median },
                { name: "Top of its 90% interval", date, value: upper },
                { name: "Bottom", date, value: lower },
              ]),
              { title: "R", level: 1 },
            )}
          />
        )}
      </Load>
    </Card>
  );
}
