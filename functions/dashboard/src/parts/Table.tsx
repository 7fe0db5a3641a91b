import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { service, t } from "../language";

export interface Column<T> {
  name: string;
  show: (row: T) => ComponentChildren;
  /** What it sorts by. Rows with none come last. */
  key?: (row: T) => number | string | undefined;
  text?: boolean;
}

interface Props<T> {
  caption: string;
  columns: Column<T>[];
  rows: T[];
  /** A column's name, with a leading minus for descending. */
  sort?: string;
  onSort?: (sort: string) => void;
  /** The row that the reader has come back to. It is shown, and its link gets the focus. */
  isLeftFrom?: (row: T) => boolean;
}

const pageLength = 60;

function sorted<T>(rows: T[], column: Column<T> | undefined, descending: boolean): T[] {
  return rows.toSorted((first, second) => {
    const [a, b] = [column?.key?.(first), column?.key?.(second)];
    if (a === undefined || b === undefined) {
      return Number(a === undefined) - Number(b === undefined);
    }
    return (
      (descending ? -1 : 1) * (typeof a === "string" ? a.localeCompare(String(b), service.language) : a - Number(b))
    );
  });
}

/** The first column heads the rows. */
export function Table<T>({ caption, columns, rows, sort = "", onSort, isLeftFrom }: Props<T>) {
  const descending = sort.startsWith("-");
  const active = columns.find((column) => column.name === sort.replace(/^-/, ""));
  const ordered = sorted(rows, active, descending);
  const [left] = useState(() => ordered.findIndex((row) => isLeftFrom?.(row)));
  const [shown, setShown] = useState(left < pageLength ? pageLength : left + pageLength);
  const body = useRef<HTMLTableSectionElement>(null);
  useEffect(() => body.current?.rows[left]?.querySelector("a")?.focus(), []);
  const heading = (column: Column<T>) => {
    const down = column === active ? !descending : !column.text;
    return (
      <th
        key={column.name}
        scope="col"
        class={column.text ? "text" : ""}
        aria-sort={column === active ? (descending ? "descending" : "ascending") : undefined}
      >
        {onSort && column.key ? (
          <button type="button" onClick={() => onSort((down ? "-" : "") + column.name)}>
            {column.name}
            <span aria-hidden="true">{column === active ? (descending ? " ▼" : " ▲") : " ↕"}</span>
          </button>
        ) : (
          column.name
        )}
      </th>
    );
  };
  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: on a phone the table scrolls sideways, which a keyboard can do only where it has focus. */}
      <section class="scroll" aria-label={caption} tabIndex={0}>
        <table>
          <thead>
            <tr>{columns.map(heading)}</tr>
          </thead>
          <tbody ref={body}>
            {ordered.slice(0, shown).map((row, index) => (
              <tr key={index}>
                {columns.map((column, place) =>
                  place === 0 ? (
                    <th key={column.name} scope="row" class="text">
                      {column.show(row)}
                    </th>
                  ) : (
                    <td key={column.name} class={column.text ? "text" : ""}>
                      {column.show(row)}
                    </td>
                  ),
                )}
              </tr>
            ))}
          </tbody>
        </table>
      </section>
      {rows.length > shown && (
        <button type="button" onClick={() => setShown(5 * shown)}>
          {t("Show more ({count} left)", { count: rows.length - shown })}
        </button>
      )}
    </>
  );
}
