import type { FunctionComponent } from "preact";
import type { Amount } from "../../scope";
import { DeepCovid } from "./DeepCovid";
import { DeepCovidNet } from "./DeepCovidNet";
import { Pooled } from "./Pooled";
import { Seir } from "./Seir";
import { Simlr } from "./Simlr";

const methods: Record<string, FunctionComponent<{ model: string; figures: never; amount: Amount }>> = {
  pooled: Pooled,
  prior: Pooled,
  adapted: Pooled,
  seasonal: Pooled,
  seir: Seir,
  deepcovid: DeepCovid,
  simlr: Simlr,
  deepcovidnet: DeepCovidNet,
};

/** A method's own pictures of its figures. One that is not listed has only its sentences. */
export function Pictures({
  model,
  figures,
  amount,
}: {
  model: string;
  figures: unknown;
  amount: Amount;
  said?: string;
}) {
  const Method = methods[model];
  return Method ? <Method model={model} figures={figures as never} amount={amount} /> : null;
}
