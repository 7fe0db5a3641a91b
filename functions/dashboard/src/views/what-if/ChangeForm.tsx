import { useState } from "preact/hooks";
import { type Selection, select } from "../../address";
import { t } from "../../language";
import { Choice } from "../../parts/Controls";
import { Notice } from "../../parts/Notice";
import { amountIn, holdsValue, isOfVaccine, nameOfLever, policy, seasonLevers } from "./scenario";

interface Props {
  selection: Selection;
  lever: string;
  levers: string[];
  unproven: string[];
  /** The first day that can be changed, but for a vaccine. */
  asOf: string;
  isOverSeason: boolean;
  hasVaccine: boolean;
}

const typed = ["from", "until", "coverage", "effectiveness", "generation"] as const;

export function ChangeForm({ selection, lever, levers, unproven, asOf, isOverSeason, hasVaccine }: Props) {
  const [isEdited, setEdited] = useState(false);
  const [holds, amount] = [holdsValue(lever, selection), amountIn(lever, selection)];
  const run = (event: Event) => {
    event.preventDefault();
    const form = new FormData(event.currentTarget as HTMLFormElement);
    const fields = typed.filter((name) => form.has(name)).map((name) => [name, String(form.get(name))]);
    select({
      covariate: lever,
      ...Object.fromEntries(fields),
      [holds ? "value" : "change"]: String(form.get("amount") ?? amount),
    });
    setEdited(false);
  };
  const field = (name: (typeof typed)[number], label: string, limits: object) => (
    <label>
      {label}
      <input key={selection[name]} name={name} defaultValue={selection[name] ?? ""} {...limits} />
    </label>
  );
  const firstDay = { type: "date", min: isOfVaccine(lever) ? undefined : asOf };
  const percentage = { type: "number", min: 0, max: 100, step: "any" };
  return (
    <form onSubmit={run} onInput={(event) => event.target instanceof HTMLInputElement && setEdited(true)}>
      <div class="controls">
        <Choice
          label={t("Lever")}
          value={lever}
          options={levers.map((each) => [
            each,
            unproven.includes(each) ? t("{lever} (unproven)", { lever: nameOfLever(each) }) : nameOfLever(each),
          ])}
          onChoose={(covariate) => select({ covariate, change: "", value: "" })}
        />
        {lever === policy && (
          <Choice
            label={t("It")}
            value={amount}
            options={[
              ["1", t("tightens")],
              ["0", t("stays")],
              ["-1", t("relaxes")],
            ]}
            onChoose={(value) => select({ value })}
          />
        )}
        {lever !== policy && !isOfVaccine(lever) && (
          <Choice
            label={t("Kind of change")}
            value={holds ? "value" : "change"}
            options={[
              ["change", t("Change by a share")],
              ["value", t("Hold at a value")],
            ]}
            onChoose={(kind) => select({ change: "", value: kind === "value" ? "1" : "" })}
          />
        )}
        {lever !== policy && (
          <label>
            {seasonLevers[lever]?.unit ?? (holds ? t("Value") : t("Change, %"))}
            <input
              key={`${lever} ${holds} ${amount}`}
              name="amount"
              type="number"
              step="any"
              defaultValue={amount}
              required
            />
          </label>
        )}
        {field("from", t("From"), firstDay)}
        {lever !== policy && field("until", t("Until"), firstDay)}
      </div>
      <div class="controls">
        {hasVaccine && field("coverage", t("Coverage as it is, %"), percentage)}
        {hasVaccine && field("effectiveness", t("Effectiveness as it is, %"), percentage)}
        {isOverSeason && field("generation", t("Generation interval, days"), { type: "number", min: 0.5, step: "any" })}
        <button type="submit">{t("Run")}</button>
      </div>
      <p class="aside">
        {t(
          "A field that is left empty takes what the dataset knows. With no dates, a change lasts from now to the end, and one to a vaccine covers its whole campaign.",
        )}
      </p>
      {isEdited && (
        <Notice kind="stale">{t("The form has changed, and the result below is still that of the last run.")}</Notice>
      )}
    </form>
  );
}
