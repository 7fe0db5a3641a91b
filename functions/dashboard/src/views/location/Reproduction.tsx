import { get } from "../../api/client";
import type { Forecast, Run, Schemas } from "../../api/types";
import { Chart } from "../../charts/Chart";
import { lineChart } from "../../charts/plain";
import { number } from "../../format";
import { t } from "../../language";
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
    <Card title={t("R as observed")} about={t("Over the seven days to each date, allowing for late reports.")}>
      <Load what={t("the history of R")} on={[scope.dataset.name, query]} fetch={fetch}>
        {({ estimates }) => (
          <Chart
            label={t("R over time. The newest is {r}.", { r: number(newest.value.median) })}
            spec={lineChart(
              estimates.slice(-mostDays).flatMap(({ date, median, lower, upper }) => [
                { name: "R", date, value: median },
                { name: t("Top of its 90% interval"), date, value: upper },
                { name: t("Bottom"), date, value: lower },
              ]),
              { title: "R", level: 1 },
            )}
          />
        )}
      </Load>
    </Card>
  );
}
