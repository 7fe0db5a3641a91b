import type { Step } from "./api/types";
import { date, month } from "./format";
import { t } from "./language";

interface StepView {
  /** The period that ends on a date, in a sentence. */
  period: (end?: string) => string;
  /** The days that a chart shows before a forecast's origin, and the fewest after it. */
  daysBefore: number;
  daysAfter: number;
  /** The age in days at which a published forecast is called old. */
  oldAfter: number;
  dotSize: number;
}

export const steps: Record<Step, StepView> = {
  day: { period: date, daysBefore: 70, daysAfter: 35, oldAfter: 2, dotSize: 14 },
  week: {
    period: (end) => t("the week to {end}", { end: date(end) }),
    daysBefore: 182,
    daysAfter: 49,
    oldAfter: 7,
    dotSize: 34,
  },
  month: { period: month, daysBefore: 1096, daysAfter: 155, oldAfter: 31, dotSize: 34 },
};

/** Such as "Flu admissions, by week". */
export const byStep = (title: string, step: Step) =>
  ({
    day: t("{title}, by day", { title }),
    week: t("{title}, by week", { title }),
    month: t("{title}, by month", { title }),
  })[step];
