import { counted, localised, service, t } from "./language";

// A half goes to the even neighbour, as it does on the server.
const whole = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0, roundingMode: "halfEven" });
const small = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 3, roundingMode: "halfEven" });
const locale = service.language === "en" ? "en-GB" : service.language;
const calendar = new Intl.DateTimeFormat(locale, { day: "numeric", month: "short", year: "numeric", timeZone: "UTC" });
const months = new Intl.DateTimeFormat(locale, { month: "long", year: "numeric", timeZone: "UTC" });
const dayLength = 86_400_000;

export const none = "–";

export const number = (value?: number) =>
  value === undefined ? none : localised((Math.abs(value) >= 100 ? whole : small).format(value || 0));

export const wholeNumber = (value: number) => localised(whole.format(value).replace(/^-0$/, "0"));

export const signed = (value: number) => (value > 0 ? "+" : "") + number(value);

export const ratio = (value?: number) => (value === undefined ? none : localised(value.toFixed(2)));

export const percent = (share?: number) => (share === undefined ? none : localised(`${Math.round(100 * share)}%`));

/** The outermost quantiles are at 1% and 99%, so a chance beyond them is not known more closely. */
export const chance = (share?: number) =>
  share !== undefined && share < 0.01
    ? t("under 1%")
    : share !== undefined && share > 0.99
      ? t("over 99%")
      : percent(share);

export const range = (lower: string, upper: string) => t("{lower} to {upper}", { lower, upper });

export const date = (iso?: string) => (iso ? calendar.format(new Date(iso)) : none);

export const month = (iso?: string) => (iso ? months.format(new Date(iso)) : none);

export const days = (count: number) => counted(count, "{count} day", "{count} days");

/** For the methods' own explanations, which are in English. */
export const count = (amount: number, noun: string) => `${number(amount)} ${noun}${amount === 1 ? "" : "s"}`;

export const addDays = (iso: string, days: number) =>
  new Date(Date.parse(iso) + days * dayLength).toISOString().slice(0, 10);

export const daysBetween = (first: string, last: string) =>
  Math.round((Date.parse(last) - Date.parse(first)) / dayLength);

export const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** A hyphenated name as words: `covid-ed-share` is "COVID-19 ED share". */
export const words = (name: string) =>
  capitalised(
    name
      .replaceAll("-", " ")
      .replace(/\b(ed|rsv|icu|ili|ari|sari)\b/g, (initials) => initials.toUpperCase())
      .replace(/\bcovid\b/, "COVID-19"),
  );

/** A signal's name. Only those that the readers give have a translation. */
export const title = (name: string) =>
  /^((flu|covid|rsv)-)?(cases|deaths|admissions|ed-share|case-rise)$/.test(name) ? t(words(name)) : words(name);

/** For a search: without case or accents. */
export const folded = (text: string) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
