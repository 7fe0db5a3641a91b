const whole = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });
const small = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 3 });
const calendar = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", year: "numeric", timeZone: "UTC" });
const months = new Intl.DateTimeFormat("en-GB", { month: "long", year: "numeric", timeZone: "UTC" });
const dayLength = 86_400_000;

export const none = "–";

export const number = (value?: number) =>
  value === undefined ? none : (Math.abs(value) >= 100 ? whole : small).format(value || 0);

export const signed = (value: number) => (value > 0 ? "+" : "") + number(value);

export const ratio = (value?: number) => value?.toFixed(2) ?? none;

export const percent = (share?: number) => (share === undefined ? none : `${Math.round(100 * share)}%`);

/** The outermost quantiles are at 1% and 99%, so a chance beyond them is not known more closely. */
export const chance = (share?: number) =>
  share !== undefined && share < 0.01 ? "under 1%" : share !== undefined && share > 0.99 ? "over 99%" : percent(share);

export const date = (iso?: string) => (iso ? calendar.format(new Date(iso)) : none);

export const month = (iso?: string) => (iso ? months.format(new Date(iso)) : none);

export const count = (amount: number, noun: string) => `${number(amount)} ${noun}${amount === 1 ? "" : "s"}`;

export const addDays = (iso: string, days: number) =>
  new Date(Date.parse(iso) + days * dayLength).toISOString().slice(0, 10);

export const daysBetween = (first: string, last: string) =>
  Math.round((Date.parse(last) - Date.parse(first)) / dayLength);

/** A hyphenated name as words: `covid-ed-share` is "COVID-19 ED share". */
export function words(name: string): string {
  const text = name
    .replaceAll("-", " ")
    .replace(/\b(ed|rsv|icu|ili)\b/g, (initials) => initials.toUpperCase())
    .replace(/\bcovid\b/, "COVID-19");
  return text.charAt(0).toUpperCase() + text.slice(1);
}
