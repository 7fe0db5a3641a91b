import type { Overview, Run } from "../../api/types";
import { title } from "../../format";
import { counted, t } from "../../language";
import { Card, Link } from "../../parts/Controls";
import { Downloads } from "../../parts/Downloads";
import { Notes } from "../../parts/Notice";
import type { Scope } from "../../scope";
import { byStep } from "../../steps";

const alertsShown = 3;

/** The answer first: the headline, and the alerts that are open. */
export function Summary({
  scope: { dataset },
  run,
  overview,
  horizon,
}: {
  scope: Scope;
  run: Run;
  overview: Overview;
  horizon?: string;
}) {
  const file = (label: string, format: string) => ({
    label,
    route: `datasets/${dataset.name}/report`,
    query: { run: run.run, format, horizon },
    name: `${dataset.name}-${run.target}-${run.asOf}.${format}`,
  });
  const alerts = overview.alerts.map((alert) => (
    <li key={alert.id}>
      <Link to={{ view: "location", location: alert.location }}>
        {alert.reason.replace(`${t("Simulated data.")} `, "")}
      </Link>
    </li>
  ));
  return (
    <Card title={byStep(title(run.target), run.step)} wide>
      <p class="headline">{overview.headline.join(" ")}</p>
      <Notes of={overview.notes ?? []} />
      {alerts.length > 0 && (
        <div class="notice alerts">
          <strong>{counted(alerts.length, "{count} open alert", "{count} open alerts")}</strong>
          <ul>{alerts.slice(0, alertsShown)}</ul>
          {alerts.length > alertsShown && (
            <details>
              <summary>{t("And {count} more.", { count: alerts.length - alertsShown })}</summary>
              <ul>{alerts.slice(alertsShown)}</ul>
            </details>
          )}
        </div>
      )}
      <Downloads files={[file(t("Download the report"), "html"), file(t("Download the table (CSV)"), "csv")]} />
    </Card>
  );
}
