import { service, t } from "../language";
import type { Observation, Published, Run, Schemas } from "./types";

export type Query = Record<string, string | string[] | number | undefined>;

// In seconds. A file may take long to send and to read.
const patience = { usual: 60, file: 600 };

export class ApiError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** A key lasts as long as the tab, and travels only in a header. */
const keptAs = (name: string) => ({
  get: () => sessionStorage.getItem(name),
  set: (value: string) => sessionStorage.setItem(name, value),
});

export const key = keptAs("bellwether-key");
export const editorKey = keptAs("bellwether-editor-key");

export function search(query: Query): string {
  const pairs = Object.entries(query).flatMap(([name, value]) =>
    value === undefined || value === "" ? [] : [value].flat().map((each) => [name, String(each)]),
  );
  return pairs.length > 0 ? `?${new URLSearchParams(pairs)}` : "";
}

const addressOf = (route: string, query: Query) =>
  `/api/v1/${route}${search({ language: service.language === "en" ? undefined : service.language, ...query })}`;

async function send(path: string, body?: Blob | string): Promise<Response> {
  // A header can hold only Latin-1, so any other key is wrong, and is sent as none.
  const keys = { "x-functions-key": key.get(), "x-editor-key": editorKey.get() };
  const request = {
    method: body ? "POST" : "GET",
    body,
    headers: Object.entries(keys).filter((pair): pair is [string, string] => /^[ -~]+$/.test(pair[1] ?? "")),
    signal: AbortSignal.timeout(1000 * (body instanceof Blob ? patience.file : patience.usual)),
  };
  const response = await fetch(path, request).catch((error: Error) => {
    throw new ApiError(
      0,
      error.name === "TimeoutError" ? t("The service did not answer in time.") : t("The service cannot be reached."),
    );
  });
  if (!response.ok) {
    const problem: { detail?: string } = await response.json().catch(() => ({}));
    throw new ApiError(response.status, problem.detail ?? `The service answered ${response.status}.`);
  }
  return response;
}

export const get = async <T>(route: string, query: Query = {}): Promise<T> =>
  (await send(addressOf(route, query))).json();

export const post = async <T>(route: string, body: object): Promise<T> =>
  (await send(addressOf(route, {}), JSON.stringify(body))).json();

export const postFile = async <T>(route: string, file: Blob, query: Query): Promise<T> =>
  (await send(addressOf(route, query), file)).json();

/** Every page of a list, joined. */
export async function getAll<K extends string, T extends { next?: string } & Record<K, unknown[]>>(
  route: string,
  list: K,
  query: Query = {},
): Promise<T> {
  const whole = await get<T>(route, query);
  for (let next = whole.next; next; ) {
    const page: T = await (await send(next)).json();
    whole[list].push(...page[list]);
    next = page.next;
  }
  return whole;
}

/** Saves an answer as a file. A plain link could not carry the key without putting it in an address. */
export async function download(route: string, query: Query, name: string): Promise<void> {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await (await send(addressOf(route, query))).blob());
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export const queryOf = ({ target, model, step }: Published) => ({ target, model, step });

export const getRun = (dataset: string, published: Published, query: Query = {}) =>
  getAll<"forecasts", Run>(`datasets/${dataset}/forecasts`, "forecasts", { ...queryOf(published), ...query });

export const getHistory = async (dataset: string, published: Published, location: string, asOf?: string) => {
  const query = { signal: published.target, step: published.step, location };
  const read = (asOf?: string) =>
    get<{ observations: Observation[] }>(`datasets/${dataset}/observations`, { ...query, asOf });

  // An archive is forecast from where it ends, which is before it was released.
  const answer = await read(asOf).catch((error) => (asOf && error.status === 404 ? read() : Promise.reject(error)));
  return answer.observations;
};

/** A model's published runs, newest first. */
export const getRuns = async (dataset: string, published: Published) =>
  (await get<{ runs: Schemas["RunSummary"][] }>(`datasets/${dataset}/runs`, queryOf(published))).runs;
