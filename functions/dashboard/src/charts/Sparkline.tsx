const [width, height, margin] = [120, 32, 2];

/** Recent values, then the forecast's medians in dashes. It starts from zero, and has a scale of its own. */
export function Sparkline({ recent, ahead }: { recent: (number | null)[]; ahead: number[] }) {
  const highest = Math.max(...recent.map((value) => value ?? 0), ...ahead) || 1;
  const gap = (width - 2 * margin) / Math.max(1, recent.length + ahead.length - 1);
  const pathOf = (values: (number | null)[], first: number) =>
    values
      .map((value, index) => {
        const move = typeof values[index - 1] === "number" ? "L" : "M";
        const y = height - margin - ((height - 2 * margin) * Math.max(0, value ?? 0)) / highest;
        return value === null ? "" : `${move}${(margin + gap * (first + index)).toFixed(1)} ${y.toFixed(1)}h0`;
      })
      .join("");
  return (
    <svg class="sparkline" viewBox={`0 0 ${width} ${height}`} aria-hidden="true">
      <path d={pathOf(recent, 0)} />
      <path class="ahead" d={pathOf([recent.at(-1) ?? null, ...ahead], recent.length - 1)} />
    </svg>
  );
}
