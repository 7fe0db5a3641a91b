import type { Observation, Published, Run } from "./types";

export type Query = Record<string, string | number | undefined>;

const storedKey = "bellwether-key";

export class ApiError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** The key lasts as long as the tab, and travels only in a header. */
export const key = {
  get: () => sessionStorage.getItem(storedKey),
  set: (value: string) => sessionStorage.setItem(storedKey, value),
};

export function search(query: Query): string {
  const pairs = Object.entries(query).flatMap(([name, value]) =>
    value === undefined || value === "" ? [] : [[name, String(value)]],
  );
  return pairs.length > 0 ? `?${new URLSearchParams(pairs)}` : "";
}

async function send(path: string, body?: object): Promise<Response> {
  // A header can hold only Latin-1, so any other key is wrong, and is sent as none.
  const secret = key.get()?.replace(/.*[^ -~].*/, "");
  const request = {
    method: body ? "POST" : "GET",
    body: body && JSON.stringify(body),
    headers: secret ? { "x-functions-key": secret } : undefined,
  };
  const response = await fetch(path, request).catch(() => {
    throw new ApiError(0, "The service cannot be reached.");
  });
  if (!response.ok) {
    const problem: { detail?: string } = await response.json().catch(() => ({}));
    throw new ApiError(response.status, problem.detail ?? `The service answered ${response.status}.`);
  }
  return response;
}

export const get = async <T>(route: string, query: Query = {}): Promise<T> =>
  (await send(`/api/v1/${route}${search(query)}`)).json();

export const post = async <T>(route: string, body: object): Promise<T> => (await send(`/api/v1/${route}`, body)).json();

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
  link.href = URL.createObjectURL(await (await send(`/api/v1/${route}${search(query)}`)).blob());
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
  (await get<{ runs: { referenceDate: string; asOf: string }[] }>(`datasets/${dataset}/runs`, queryOf(published))).runs;
