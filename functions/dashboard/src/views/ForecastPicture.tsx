import type { Forecast, Observation, Published } from "../api/types";
import { Chart } from "../charts/Chart";
import { forecastChart } from "../charts/forecast";
import { barChart } from "../charts/plain";
import { chance, date, title } from "../format";
import { t } from "../language";
import { List } from "../parts/Controls";
import { amountOf, type Scope } from "../scope";
import { byStep } from "../steps";

export const titleOf = (published: Published) =>
  published.target === "case-rise" ? t("New cases in seven days") : byStep(title(published.target), published.step);

/** A forecast's outlook, a thought to a line. */
export const Sentences = ({ of: { outlook } }: { of: Forecast }) => <List of={outlook?.sentences ?? []} />;

/** One forecast after its history: a median with bands, or the chance of each class. */
export function ForecastPicture({
  scope,
  forecast,
  history,
  then,
}: {
  scope: Scope;
  forecast: Forecast;
  history: Observation[];
  then?: Observation[];
}) {
  const { class: classes, horizons } = forecast;
  const { published } = scope;
  const amount = amountOf(scope);
  const last = horizons.at(-1);
  const spec = forecastChart({
    history,
    then,
    step: published.step,
    title: titleOf(published),
    fans: last ? [{ name: t("Median forecast"), forecast, bands: [50, 95] }] : [],
    origin: forecast.newestDatum,
    nowcastOf: then ? undefined : forecast,
    contextOf: then ? undefined : forecast,
    amount,
  });
  const outcome = history.find((row) => row.date === classes?.targetEndDate);
  const newest = t("The value for {date} was {amount}.", {
    date: date(forecast.newestDatum),
    amount: amount(forecast.newestValue),
  });
  const outlook = last
    ? t("The median forecast for {date} is {amount}.", { date: date(last.targetEndDate), amount: amount(last.median) })
    : "";
  return (
    <>
      <Chart label={`${titleOf(published)}. ${newest} ${outlook}`} spec={spec} />
      {outcome && (
        <p>
          {t("In the week to {date} there were {amount}.", { date: date(outcome.date), amount: amount(outcome.value) })}
        </p>
      )}
      {classes ? (
        <Chart
          label={t("The chance of each class. The most likely is {name}.", { name: classes.mostLikely })}
          spec={barChart(
            classes.classes.names.map((name, index) => ({ name, value: 100 * (classes.probabilities[index] ?? 0) })),
            t("Chance for the week to {date}, %", { date: date(classes.targetEndDate) }),
            (value) => chance(value / 100),
          )}
        />
      ) : (
        <p class="aside">
          {t("The darker blue band is the 50% interval, and the lighter one the 95% interval.")}{" "}
          {!then &&
            forecast.outlook?.level.method === "endemic-channel" &&
            t("These levels follow the time of year, and are shaded for the forecast's dates.")}
        </p>
      )}
    </>
  );
}
