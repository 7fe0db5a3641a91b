import { post } from "../../api/client";
import type { Desk } from "../../api/types";
import { date } from "../../format";
import { t } from "../../language";
import { Card } from "../../parts/Controls";
import { Table } from "../../parts/Table";
import { useAction, withFields } from "./action";

const mostNamed = 4;

/** What has been stored, and the way to take one back. */
export function Files({ desk }: { desk: Desk }) {
  const [act, outcome] = useAction();
  const standing = desk.ingests.filter((ingest) => !ingest.retracted);
  const subjectsOf = ({ subjects }: Desk["ingests"][number]) =>
    subjects.slice(0, mostNamed).join("; ") + (subjects.length > mostNamed ? "; …" : "");
  const retract = withFields(
    async ({ ingest, reason }, form) =>
      (await act(post(`datasets/${desk.dataset}/retractions`, { ingest: Number(ingest), reason }))) && form.reset(),
  );
  return (
    <Card
      title={t("Stored files")}
      about={t("A retracted file is left out of every forecast, and its forecasts are made again.")}
      wide
    >
      <Table
        caption={t("Stored files")}
        rows={desk.ingests}
        columns={[
          { name: t("Number"), text: true, show: (row) => row.number },
          { name: t("Date"), text: true, show: (row) => date(row.released) },
          { name: t("Holds"), text: true, show: subjectsOf },
          {
            name: t("Status"),
            text: true,
            show: (row) => (row.retracted ? t("Retracted: {reason}", { reason: row.reason ?? "" }) : t("In use")),
          },
        ]}
      />
      {standing.length > 0 && (
        <form class="controls" onSubmit={retract}>
          <label>
            {t("File to retract")}
            <select name="ingest">
              {standing.map((ingest) => (
                <option key={ingest.number} value={ingest.number}>
                  {ingest.number}: {date(ingest.released)}
                </option>
              ))}
            </select>
          </label>
          <label>
            {t("Why it is retracted")}
            <input name="reason" maxLength={1000} required />
          </label>
          <button type="submit">{t("Retract")}</button>
        </form>
      )}
      {outcome}
    </Card>
  );
}
