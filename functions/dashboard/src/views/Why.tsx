import { get, queryOf } from "../api/client";
import type { Explained } from "../api/types";
import { number } from "../format";
import { service, t } from "../language";
import { Card } from "../parts/Controls";
import { Load } from "../parts/Load";
import { Notice, Provenance, RunNotices, Withheld } from "../parts/Notice";
import { amountOf, identityOf, nameOf, type Scope } from "../scope";
import { Ensemble } from "./why/Ensemble";
import { Pictures } from "./why/Pictures";

/** A model's own figures need not be whole, but a proportion is in percent as everywhere. */
const figureOf = (scope: Scope) => (amountOf(scope)(1).endsWith("%") ? amountOf(scope) : number);

export function Why(scope: Scope) {
  const { dataset, published, place } = scope;
  const Figures = published.model === "ensemble" ? Ensemble : Pictures;
  return (
    <Load
      what={t("the explanation")}
      on={identityOf(scope)}
      fetch={() =>
        get<Explained>(`datasets/${dataset.name}/explanations`, { ...queryOf(published), location: place.code })
      }
    >
      {(run) => {
        const explanation = run.explanations[0];
        return (
          <>
            <RunNotices run={run} />
            {service.language !== "en" && (
              <Notice kind="note">{t("The methods' own explanations are in English.")}</Notice>
            )}
            <div class="cards" lang="en">
              <Card title={`Why ${published.model} says so: ${nameOf(place)}`} wide>
                {explanation?.sentences.map((sentence) => (
                  <p key={sentence} class="sentence">
                    {sentence}
                  </p>
                )) ?? <Withheld run={run} />}
                <Provenance run={run} />
              </Card>
              {explanation && (
                <Figures
                  model={published.model}
                  figures={explanation.figures as never}
                  amount={figureOf(scope)}
                  said={explanation.sentences.join(" ")}
                />
              )}
            </div>
          </>
        );
      }}
    </Load>
  );
}
