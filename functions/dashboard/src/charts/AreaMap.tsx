import { useState } from "preact/hooks";
import type { Schemas } from "../api/types";
import { t } from "../language";

export interface Shade {
  code: string;
  /** Its place in the key. */
  rank: number;
  tip: string;
}

export interface Key {
  title: string;
  labels: string[];
  /** What is written on a shape, so that colour never carries the meaning alone. */
  marks: string[];
  /** The prefix of the style sheet's colours. */
  tone: "level" | "trend";
}

interface Props {
  drawing: Schemas["Drawing"];
  shades: Shade[];
  legend: Key;
  onPick: (code: string) => void;
}

const codeAt = (event: Event) => (event.target as Element).getAttribute("data-code") ?? "";

/** One handler serves every shape, and pointing redraws none, so thousands of them stay quick. */
export function AreaMap({ drawing, shades, legend, onPick }: Props) {
  const byCode = new Map(shades.map((shade) => [shade.code, shade]));
  const toneOf = (rank: number) => `${legend.tone}${Math.min(4, rank)}`;
  const picture = (
    <svg
      role="img"
      aria-label={t("Map of the locations. The table below holds the same figures.")}
      viewBox={`0 0 ${drawing.width} ${drawing.height}`}
    >
      {drawing.shapes.map(({ location, path }) => {
        const shade = byCode.get(location);
        return (
          <path key={location} d={path} data-code={shade?.code} class={shade ? `area ${toneOf(shade.rank)}` : "area"} />
        );
      })}
      {drawing.shapes
        .filter((shape) => shape.hasRoom)
        .map(({ location, x, y }) => (
          <text key={location} class="mark" x={x} y={y}>
            {legend.marks[byCode.get(location)?.rank ?? -1]}
          </text>
        ))}
    </svg>
  );
  return (
    <>
      <Pointed tipOf={(code) => byCode.get(code)?.tip} onPick={onPick}>
        {picture}
      </Pointed>
      <p class="legend">
        {legend.labels.map((label, rank) => (
          <span key={label} class={`badge ${toneOf(rank)}`}>
            {legend.marks[rank]} {label}
          </span>
        ))}
        {drawing.shapes.some((shape) => !byCode.has(shape.location)) && (
          <span class="badge unknown">{t("Not known")}</span>
        )}
      </p>
    </>
  );
}

function Pointed({
  tipOf,
  onPick,
  children,
}: {
  tipOf: (code: string) => string | undefined;
  onPick: (code: string) => void;
  children: preact.ComponentChildren;
}) {
  const [tip, setTip] = useState<string>();
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the table's links do the same for a keyboard.
    // biome-ignore lint/a11y/useKeyWithClickEvents: as above.
    <div
      class="map"
      onClick={(event) => codeAt(event) && onPick(codeAt(event))}
      onPointerMove={(event) => setTip(tipOf(codeAt(event)))}
    >
      {children}
      <p class="aside pointed">{tip ?? t("Point at a location for its figures, or choose it to open it.")}</p>
    </div>
  );
}
