import { useEffect, useRef, useState } from "preact/hooks";
import { parse, type TooltipHandler, View } from "vega";
import { expressionInterpreter } from "vega-interpreter";
import { compile, type TopLevelSpec } from "vega-lite";
import { t } from "../language";
import { Notice } from "../parts/Notice";
import { config } from "./theme";

export type Spec = TopLevelSpec;

interface Props {
  /** What a reader who cannot see it is told. */
  label: string;
  /** Data go in as values, never into an expression, so no name is ever evaluated. */
  spec: (width: number) => Spec;
  onPick?: (code: string) => void;
}

const tip = Object.assign(document.createElement("div"), { className: "tooltip", hidden: true, ariaHidden: "true" });

const showTip: TooltipHandler = (_handler, event, _item, value: unknown) => {
  tip.hidden = typeof value !== "string";
  if (tip.hidden) {
    return;
  }
  tip.textContent = String(value);
  document.body.append(tip);
  tip.style.left = `${Math.max(0, Math.min(event.clientX + 12, innerWidth - tip.offsetWidth - 8))}px`;
  tip.style.top = `${event.clientY + 12}px`;
};

/** A Vega-Lite chart as wide as its place. Expressions are interpreted, since the page's policy forbids compiling them. */
export function Chart({ label, spec, onPick }: Props) {
  const frame = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  const [fault, setFault] = useState<string>();
  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(Math.floor(entry?.contentRect.width ?? 0)));
    observer.observe(frame.current as Element);
    return () => observer.disconnect();
  }, []);

  useEffect(() => {
    const container = frame.current;
    if (!container || width === 0) {
      return;
    }
    let view: View | undefined;
    const draw = async () => {
      const whole = { width, autosize: { type: "fit-x", contains: "padding" }, config, ...spec(width) } as Spec;
      // Vega draws into an element of its own, so that it cannot overwrite this one's role and label.
      const canvas = document.createElement("div");
      container.replaceChildren(canvas);
      view = new View(parse(compile(whole).spec, undefined, { ast: true }), {
        expr: expressionInterpreter,
        renderer: "svg",
        container: canvas,
        hover: true,
      });
      view.tooltip(showTip).addEventListener("click", (_event, item) => item?.datum?.code && onPick?.(item.datum.code));
      await view.runAsync();
      canvas.ariaHidden = "true";
    };
    container.ariaBusy = "true";
    draw()
      .catch((error: Error) => setFault(error.message))
      .finally(() => container.removeAttribute("aria-busy"));
    return () => {
      view?.finalize();
      tip.hidden = true;
    };
  }, [spec, width, onPick]);

  return fault ? (
    <Notice kind="error">
      {t("The chart could not be drawn.")} {fault}
    </Notice>
  ) : (
    <div class="chart" role="img" aria-label={label} aria-busy={width === 0} ref={frame} />
  );
}
