import type { Service } from "./api/types";

type Figures = Record<string, string | number>;

/** What the service said of itself before the page was first drawn. Choosing another language loads the page again. */
export const service = { language: "en" } as Service & { language: string };

/** An English message in the reader's language. The server's sentences come from the same catalog. */
export const t = (english: string, figures: Figures = {}) =>
  (service.catalog?.messages[english] ?? english).replace(/\{(\w+)\}/g, (_, name) => written(figures[name] ?? ""));

/** Whichever of two messages agrees with a count. */
export const counted = (count: number, one: string, many: string, figures: Figures = {}) =>
  t(count === 1 || (count === 0 && service.catalog.zeroIsSingular) ? one : many, { count, ...figures });

/** A number that is written in English, with this language's marks. */
export const localised = (english: string) =>
  english.replace(
    /[.,%]/g,
    (mark) => ({ ".": service.catalog.decimal, ",": service.catalog.thousands })[mark] ?? service.catalog.percent,
  );

const written = (figure: string | number) =>
  typeof figure === "number" ? localised(figure.toLocaleString("en-US")) : figure;
