import { get } from "../../api/client";
import type { Schemas } from "../../api/types";
import { date, title, wholeNumber } from "../../format";
import { t } from "../../language";
import { Card } from "../../parts/Controls";
import { Load } from "../../parts/Load";
import { Warnings } from "../../parts/Notice";
import { Table } from "../../parts/Table";
import { estimated, type Scope } from "../../scope";

/** Nothing, unless several diseases each have one signal of admissions, and this is one of them. */
export function BedsTogether({ dataset, published, place }: Scope) {
  const signals = dataset.signals.filter(
    ({ role, measure, disease }) => role === "admissions" && measure === "count" && disease,
  );
  const targets = signals.map(({ name }) => name);
  if (
    signals.length < 2 ||
    new Set(signals.map(({ disease }) => disease)).size < signals.length ||
    !targets.includes(published.target)
  ) {
    return null;
  }
  const fetch = () =>
    get<Schemas["BedsView"]>(`datasets/${dataset.name}/beds`, { location: place.code, targets: targets.join() });
  return (
    <Card title={t("Beds for all diseases together: {place}", { place: place.name ?? place.code })}>
      <Load what={t("the beds")} on={[dataset.name, place.code]} fetch={fetch}>
        {({ beds: [own], warnings }) => (
          <>
            <Warnings of={warnings} />
            {own && <p>{own.sentence}</p>}
            {own && (
              <Table
                caption={t("Each disease's own most beds")}
                rows={own.diseases}
                columns={[
                  { name: t("Signal"), text: true, show: (row) => title(row.target) },
                  { name: t("Most beds"), show: (row) => estimated(row.most, (value) => wholeNumber(value ?? 0)) },
                  { name: t("Date"), show: (row) => date(row.medianDate) },
                ]}
              />
            )}
          </>
        )}
      </Load>
    </Card>
  );
}
