import type { Forecast, Observation, Published } from "../api/types";
import { Chart } from "../charts/Chart";
import { forecastChart } from "../charts/forecast";
import { barChart } from "../charts/plain";
import { chance, date, words } from "../format";
import { amountOf, type Scope } from "../scope";

export const titleOf = (published: Published) =>
  published.target === "case-rise" ? "New cases in seven days" : `${words(published.target)}, by ${published.step}`;

/** A forecast's outlook, a thought to a line. */
export const Sentences = ({ of: { outlook } }: { of: Forecast }) =>
  outlook?.sentences.length ? (
    <ul class="outlook">
      {outlook.sentences.map((sentence) => (
        <li key={sentence}>{sentence}</li>
      ))}
    </ul>
  ) : null;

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
    fans: last ? [{ name: "Median forecast", forecast, bands: [50, 95] }] : [],
    origin: forecast.newestDatum,
    nowcastOf: then ? undefined : forecast,
    contextOf: then ? undefined : forecast,
    amount,
  });
  const outcome = history.find((row) => row.date === classes?.targetEndDate);
  const outlook = last ? `, and the median forecast for ${date(last.targetEndDate)} is ${amount(last.median)}` : "";
  return (
    <>
      <Chart
        label={`${titleOf(published)}. The value for ${date(forecast.newestDatum)} was ${amount(forecast.newestValue)}${outlook}.`}
        spec={spec}
      />
      {outcome && (
        <p>
          In the week to {date(outcome.date)} there were {amount(outcome.value)}.
        </p>
      )}
      {classes ? (
        <Chart
          label={`The chance of each class. The most likely is ${classes.mostLikely}.`}
          spec={barChart(
            classes.classes.names.map((name, index) => ({ name, value: 100 * (classes.probabilities[index] ?? 0) })),
            `Chance for the week to ${date(classes.targetEndDate)}, %`,
            (value) => chance(value / 100),
          )}
        />
      ) : (
        <p class="aside">
          The darker blue band is the 50% interval, and the lighter one the 95% interval.
          {!then &&
            forecast.outlook?.level.method === "endemic-channel" &&
            " These levels follow the time of year, and are shaded for the forecast's dates."}
        </p>
      )}
    </>
  );
}
