import { get, queryOf } from "../api/client";
import type { Explained } from "../api/types";
import { Card } from "../parts/Controls";
import { Load } from "../parts/Load";
import { Provenance, RunNotices, Withheld } from "../parts/Notice";
import { identityOf, nameOf, type Scope } from "../scope";
import { Ensemble } from "./why/Ensemble";
import { Pictures } from "./why/Pictures";

export function Why(scope: Scope) {
  const { dataset, published, place } = scope;
  const Figures = published.model === "ensemble" ? Ensemble : Pictures;
  return (
    <Load
      what="the explanation"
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
            <div class="cards">
              <Card title={`Why ${published.model} says so: ${nameOf(place)}`} wide>
                {explanation?.sentences.map((sentence) => (
                  <p key={sentence} class="sentence">
                    {sentence}
                  </p>
                )) ?? <Withheld run={run} />}
                <Provenance run={run} />
              </Card>
              {explanation && <Figures model={published.model} figures={explanation.figures as never} />}
            </div>
          </>
        );
      }}
    </Load>
  );
}
