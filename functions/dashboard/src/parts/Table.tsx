import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { number } from "../format";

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
}

const pageLength = 60;

function sorted<T>(rows: T[], column: Column<T> | undefined, descending: boolean): T[] {
  return rows.toSorted((first, second) => {
    const [a, b] = [column?.key?.(first), column?.key?.(second)];
    if (a === undefined || b === undefined) {
      return Number(a === undefined) - Number(b === undefined);
    }
    return (descending ? -1 : 1) * (typeof a === "string" ? a.localeCompare(String(b), "en") : a - Number(b));
  });
}

/** The first column heads the rows. */
export function Table<T>({ caption, columns, rows, sort = "", onSort }: Props<T>) {
  const [shown, setShown] = useState(pageLength);
  const descending = sort.startsWith("-");
  const active = columns.find((column) => column.name === sort.replace(/^-/, ""));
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
          <tbody>
            {sorted(rows, active, descending)
              .slice(0, shown)
              .map((row, index) => (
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
          Show more ({number(rows.length - shown)} left)
        </button>
      )}
    </>
  );
}
