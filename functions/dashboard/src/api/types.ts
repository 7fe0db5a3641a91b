// The parts of the API's answers that the page reads. Dates are ISO text.
export type Step = "day" | "week";

export interface Line {
  target: string;
  model: string;
  step: Step;
  runsScenarios: boolean;
}

export interface Signal {
  name: string;
  step: Step;
  locations: number;
  sources: string[];
  newestDatum?: string;
  newestRelease?: string;
  revisedData: boolean;
}

export interface Dataset {
  name: string;
  simulated: boolean;
  signals: Signal[];
  /** By target, the model that is served by default first. */
  forecasts: Line[];
}

export interface Place {
  code: string;
  name?: string;
  population?: number;
  newestValue?: number;
}

export interface Observation {
  date: string;
  value: number;
}

export interface Horizon {
  horizon: number;
  targetEndDate: string;
  median: number;
  quantiles: number[];
}

export interface ClassForecast {
  targetEndDate: string;
  classes: { boundaries: number[]; names: string[] };
  probabilities: number[];
  mostLikely: string;
}

export interface Forecast {
  location: string;
  name?: string;
  newestDatum: string;
  newestValue: number;
  ageDays: number;
  stale: boolean;
  horizons: Horizon[];
  warnings: string[];
  nowcast?: { date: string; reported: number; expected: number }[];
  class?: ClassForecast;
}

export interface RunHeader {
  run: string;
  model: string;
  modelVersion: string;
  step: Step;
  asOf: string;
  referenceDate: string;
  ageDays?: number;
  simulated: boolean;
  warnings: string[];
  withheld: { location: string; reason: string; newestDatum?: string }[];
  next?: string;
}

export interface Run extends RunHeader {
  forecasts: Forecast[];
}

export interface Explained extends RunHeader {
  explanations: { location: string; sentences: string[]; figures: unknown }[];
}

export interface Scenario {
  warnings: string[];
  differences: { targetEndDate: string; unchanged: number; scenario: number; difference: number }[];
  unchanged: Run;
  scenario: Run;
}

export interface Slice {
  horizon?: number;
  referenceDate?: string;
  tasks: number;
  relativeWis?: number;
}

export interface Standing {
  model: string;
  scores: { tasks: number; wis: number; coverage50: number; coverage95: number };
  relativeWis?: number;
  relativeLogWis?: number;
  byHorizon: Slice[];
  byReferenceDate: Slice[];
}

export interface TrackRecord {
  truthRelease?: string;
  revisedData: boolean;
  models: Standing[];
  classes: { model: string; tasks: number; accuracy: number; naiveAccuracy: number; rps: number; naiveRps: number }[];
}

export interface Quality {
  signals: {
    signal: string;
    changeCounts: Record<string, number>;
    releasesCompared: number;
    revisionCurve?: number[];
    locations?: {
      revisionCurve?: number[];
      changes: { date: string; kind: string; raw?: number; cleaned?: number; note: string }[];
    }[];
  }[];
}

export interface Health {
  problems: string[];
  datasets: { name: string; feeds: { name: string; lastSuccess?: string; error?: string }[] }[];
}
