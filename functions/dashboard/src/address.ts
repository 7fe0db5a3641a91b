import { useEffect, useState } from "preact/hooks";
import { key, search } from "./api/client";

const fields = [
  "view",
  "dataset",
  "target",
  "model",
  "step",
  "location",
  "date",
  "horizon",
  "sort",
  "find",
  "covariate",
  "change",
  "value",
  "from",
  "scope",
  "map",
] as const;

/** What the reader has chosen. All of it is in the address, so that any view can be shared. */
export type Selection = Partial<Record<(typeof fields)[number], string>>;

function read(): Selection {
  const query = new URLSearchParams(location.search);
  return Object.fromEntries(fields.flatMap((field) => (query.get(field) ? [[field, query.get(field)]] : [])));
}

export const addressOf = (change: Selection) => `/${search({ ...read(), ...change })}`;

/** @param replace Whether the change is too small for a step of the Back button. */
export function select(change: Selection, replace = false): void {
  history[replace ? "replaceState" : "pushState"](null, "", addressOf(change));
  dispatchEvent(new PopStateEvent("popstate"));
}

/** Azure's portal hands out addresses with the key in them. It is taken, and removed before the address can be shared. */
export function takeKeyFromAddress(): void {
  const code = new URLSearchParams(location.search).get("code");
  if (code) {
    key.set(code);
    select({}, true);
  }
}

export function useSelection(): Selection {
  const [selection, setSelection] = useState(read);
  useEffect(() => {
    const update = () => setSelection(read());
    addEventListener("popstate", update);
    return () => removeEventListener("popstate", update);
  }, []);
  return selection;
}
