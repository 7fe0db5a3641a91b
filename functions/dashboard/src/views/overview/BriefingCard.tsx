import { get } from "../../api/client";
import type { Overview, Schemas } from "../../api/types";
import { counted, t } from "../../language";

import { Card, Link } from "../../parts/Controls";
import { Downloads } from "../../parts/Downloads";
import { Load } from "../../parts/Load";
import type { Scope } from "../../scope";

/** Every disease of the dataset, for a director. The sentences are the server's, and so the bulletin's. */
export function BriefingCard({ dataset }: Pick<Scope, "dataset">) {
  const fetch = () => get<Overview>(`datasets/${dataset.name}/overview`, { limit: 1 });
  const bulletin = {
    label: t("Download the bulletin of all diseases"),
    route: `datasets/${dataset.name}/report`,
    query: {},
    name: `${dataset.name}.html`,
  };
  const hasSeveral = new Set(dataset.forecasts.map(({ target }) => target)).size > 1;
  return (
    <Card title={t("What needs attention")} wide>
      <Load what={t("the briefing")} on={[dataset.name]} fetch={fetch}>
        {({ briefing }) =>
          briefing && (
            <div class="briefing">
              <p class="lead">{briefing.headline}</p>
              <Lines title={t("Unusual")} lines={briefing.unusual} dataset={dataset} />
              {briefing.openAlerts > 0 && (
                <strong>{counted(briefing.openAlerts, "{count} open alert", "{count} open alerts")}.</strong>
              )}
              <Lines title={t("High or rising")} lines={briefing.highOrRising} dataset={dataset} />
              {briefing.quiet && <p>{briefing.quiet}</p>}
              {briefing.caveats.length > 0 && <h3>{t("Gaps in the data")}</h3>}
              {briefing.caveats.length > 0 && (
                <ul>
                  {briefing.caveats.map((caveat) => (
                    <li key={caveat}>{caveat}</li>
                  ))}
                </ul>
              )}
              {hasSeveral && <Downloads files={[bulletin]} />}
            </div>
          )
        }
      </Load>
    </Card>
  );
}

function Lines({
  title,
  lines,
  dataset,
}: { title: string; lines: Schemas["BriefingLine"][] } & Pick<Scope, "dataset">) {
  const isForecast = (target: string) => dataset.forecasts.some((published) => published.target === target);
  return lines.length === 0 ? null : (
    <>
      <h3>{title}</h3>
      <ul>
        {lines.map(({ target, location, text }) => (
          <li key={text}>
            {isForecast(target) ? (
              <Link
                to={{ view: location ? "location" : "overview", target, location, model: "", step: "", horizon: "" }}
              >
                {text}
              </Link>
            ) : (
              text
            )}
          </li>
        ))}
      </ul>
    </>
  );
}
