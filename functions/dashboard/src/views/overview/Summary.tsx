import type { Overview, Run } from "../../api/types";
import { count, words } from "../../format";
import { Card, Link } from "../../parts/Controls";
import { Downloads } from "../../parts/Downloads";
import type { Scope } from "../../scope";

const alertsShown = 3;

/** The answer first: the headline, and the alerts that are open. */
export function Summary({ scope: { dataset }, run, overview }: { scope: Scope; run: Run; overview: Overview }) {
  const file = (label: string, format: string) => ({
    label,
    route: `datasets/${dataset.name}/report`,
    query: { run: run.run, format },
    name: `${dataset.name}-${run.target}-${run.asOf}.${format}`,
  });
  const alerts = overview.alerts.map((alert) => (
    <li key={alert.id}>
      <Link to={{ view: "location", location: alert.location }}>{alert.reason.replace("Simulated data. ", "")}</Link>
    </li>
  ));
  return (
    <Card title={`${words(run.target)}, by ${run.step}`} wide>
      <p class="headline">{overview.headline.join(" ")}</p>
      {alerts.length > 0 && (
        <div class="notice alerts">
          <strong>{count(alerts.length, "open alert")}</strong>
          <ul>{alerts.slice(0, alertsShown)}</ul>
          {alerts.length > alertsShown && (
            <details>
              <summary>The other {alerts.length - alertsShown}</summary>
              <ul>{alerts.slice(alertsShown)}</ul>
            </details>
          )}
        </div>
      )}
      <Downloads files={[file("Download the report", "html"), file("Download the table (CSV)", "csv")]} />
    </Card>
  );
}
