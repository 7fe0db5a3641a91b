import type { FunctionComponent } from "preact";
import { get, queryOf } from "../api/client";
import type { Explained } from "../api/types";
import { Card } from "../parts/Controls";
import { Load } from "../parts/Load";
import { Provenance, RunNotices, Withheld } from "../parts/Notice";
import { identityOf, nameOf, type Scope } from "../scope";
import { DeepCovid } from "./why/DeepCovid";
import { DeepCovidNet } from "./why/DeepCovidNet";
import { Pooled } from "./why/Pooled";
import { Seir } from "./why/Seir";
import { Simlr } from "./why/Simlr";

// Each takes its own model's figures. A model that is not listed shows its sentences alone.
const pictures: Record<string, FunctionComponent<{ figures: never }>> = {
  pooled: Pooled,
  seir: Seir,
  deepcovid: DeepCovid,
  simlr: Simlr,
  deepcovidnet: DeepCovidNet,
};

export function Why(scope: Scope) {
  const { dataset, line, place } = scope;
  const Pictures = pictures[line.model];
  return (
    <Load
      what="the explanation"
      on={identityOf(scope)}
      fetch={() => get<Explained>(`datasets/${dataset.name}/explanations`, { ...queryOf(line), location: place.code })}
    >
      {(run) => {
        const explanation = run.explanations[0];
        return (
          <>
            <RunNotices run={run} />
            <div class="cards">
              <Card title={`Why ${line.model} says so: ${nameOf(place)}`} wide>
                {explanation?.sentences.map((sentence) => (
                  <p key={sentence} class="sentence">
                    {sentence}
                  </p>
                )) ?? <Withheld run={run} />}
                <Provenance run={run} />
              </Card>
              {explanation && Pictures && <Pictures figures={explanation.figures as never} />}
            </div>
          </>
        );
      }}
    </Load>
  );
}
