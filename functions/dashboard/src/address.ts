import { useEffect, useState } from "preact/hooks";
import { editorKey, key, search } from "./api/client";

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
  "language",
  "until",
  "over",
  "coverage",
  "effectiveness",
  "generation",
  "with",
  "beside",
] as const;

/** What the reader has chosen. All of it is in the address, so that any view can be shared. */
export type Selection = Partial<Record<(typeof fields)[number], string>>;

export function readSelection(): Selection {
  const query = new URLSearchParams(location.search);
  return Object.fromEntries(fields.flatMap((field) => (query.get(field) ? [[field, query.get(field)]] : [])));
}

export const addressOf = (change: Selection) => `/${search({ ...readSelection(), ...change })}`;

/** @param replace Whether the change is too small for a step of the Back button. */
export function select(change: Selection, replace = false): void {
  history[replace ? "replaceState" : "pushState"](replace ? history.state : null, "", addressOf(change));
  dispatchEvent(new PopStateEvent("popstate"));
}

/**
 * Azure's portal hands out addresses with the key in them, and `up` one with the editor's. Each is taken, and removed before
 * the address can be shared.
 */
export function takeKeysFromAddress(): void {
  const code = new URLSearchParams(location.search).get("code");
  const editor = new URLSearchParams(location.hash.slice(1)).get("editor");
  if (code) {
    key.set(code);
  }
  if (editor) {
    editorKey.set(editor);
  }
  if (code || editor) {
    select({}, true);
  }
}

/** Writes into the address what was chosen by default, so that a link which is shared opens the same figures later. */
export function usePinned(shown: Selection): void {
  useEffect(() => {
    const known = readSelection();
    const lacking = Object.entries(shown).filter(([field, value]) => value && !(field in known));
    if (lacking.length > 0) {
      history.replaceState(history.state, "", addressOf(Object.fromEntries(lacking)));
    }
  });
}

export function useSelection(): Selection {
  const [selection, setSelection] = useState(readSelection);
  useEffect(() => {
    const update = () => setSelection(readSelection());
    addEventListener("popstate", update);
    return () => removeEventListener("popstate", update);
  }, []);
  return selection;
}
