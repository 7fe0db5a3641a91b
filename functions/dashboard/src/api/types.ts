// The API's types, under the names that the page uses. `npm run check` makes ./schema from functions/openapi.json.
import type { components } from "./schema";

export type Schemas = components["schemas"];

/** A type whose routes always give some of its optional fields. */
type With<T, K extends keyof T> = T & Required<Pick<T, K>>;

export type Service = Schemas["ServiceView"];
export type Estimate = Schemas["Estimate"];
export type Impact = Schemas["Impact"];
export type Desk = Schemas["Desk"];
export type Step = Schemas["Step"];
export type Published = Schemas["PublishedForecast"];
export type Dataset = Schemas["DatasetSummary"];
export type Place = Schemas["LocationSummary"];
export type Observation = Pick<Schemas["Observation"], "date" | "value">;
export type ClassForecast = Schemas["ClassForecast"];
export type Horizon = Schemas["HorizonForecast"];
export type Forecast = Schemas["LocationForecast"];
export type RunHeader = Schemas["RunView"];
export type Run = With<RunHeader, "forecasts">;
export type Explained = With<RunHeader, "explanations">;
export type Scenario = Schemas["ScenarioResult"] & { unchanged: Run; scenario: Run };
export type Overview = Schemas["Overview"];
export type Standing = Schemas["Standing"];
export type Slice = Schemas["Slice"];
export type ModelScores = Schemas["ModelScores"];
export type TrackRecord = Schemas["TrackRecord"];
export type Quality = Schemas["QualityReport"];
export type Health = With<Schemas["Health"], "problems" | "datasets">;
