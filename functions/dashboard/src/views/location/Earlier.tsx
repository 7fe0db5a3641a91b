import { select } from "../../address";
import { getHistory, getRun, getRuns } from "../../api/client";
import { date } from "../../format";
import { t } from "../../language";
import { Card, Choice } from "../../parts/Controls";
import { Load } from "../../parts/Load";
import { Notice, Withheld } from "../../parts/Notice";
import { identityOf, type Scope } from "../../scope";
import { ForecastPicture } from "../ForecastPicture";

export function Earlier({ scope, wide }: { scope: Scope; wide: boolean }) {
  const { dataset, published, place, selection } = scope;
  const list = () => Promise.all([getRuns(dataset.name, published), getHistory(dataset.name, published, place.code)]);
  return (
    <Card title={t("An earlier forecast, and what happened")} wide={wide}>
      <Load what={t("the earlier forecasts")} on={identityOf(scope)} fetch={list}>
        {([runs, history]) => {
          const earlier = runs.filter((each) => each.asOf < (history.at(-1)?.date ?? ""));
          const chosen =
            earlier.find((each) => each.referenceDate === selection.date) ?? earlier[Math.min(3, earlier.length - 1)];
          if (!chosen) {
            return (
              <Notice kind="empty">
                {t("{model} has no forecast whose outcome is known yet.", { model: published.model })}
              </Notice>
            );
          }
          const { referenceDate, asOf } = chosen;
          const fetch = () =>
            Promise.all([
              getRun(dataset.name, published, { location: place.code, referenceDate }),
              getHistory(dataset.name, published, place.code, asOf),
            ]);
          return (
            <>
              <div class="controls">
                <Choice
                  label={t("Made as of")}
                  value={referenceDate}
                  options={earlier.map((each) => [each.referenceDate, date(each.asOf)])}
                  onChoose={(value) => select({ date: value })}
                />
              </div>
              <Load what={t("that forecast")} on={[...identityOf(scope), referenceDate]} fetch={fetch}>
                {([past, then]) =>
                  past.forecasts[0] ? (
                    <ForecastPicture scope={scope} forecast={past.forecasts[0]} history={history} then={then} />
                  ) : (
                    <Withheld run={past} />
                  )
                }
              </Load>
            </>
          );
        }}
      </Load>
    </Card>
  );
}
