import type { ComponentChildren } from "preact";
import { useId } from "preact/hooks";
import { addressOf, type Selection, select } from "../address";

interface ChoiceProps {
  label: string;
  value: string;
  options: (readonly [value: string, text: string])[];
  onChoose: (value: string) => void;
}

export function Choice({ label, value, options, onChoose }: ChoiceProps) {
  const id = useId();
  return (
    <div class="choice">
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => onChoose(event.currentTarget.value)}>
        {options.map(([each, text]) => (
          <option key={each} value={each}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

/** Opens another view. The reader's place moves to the top of it, as it would on a new page. */
export function open(change: Selection): void {
  // Back then returns to the row that was chosen.
  history.replaceState({ row: change.location }, "");
  select(change);
  document.querySelector("main")?.focus({ preventScroll: true });
  scrollTo(0, 0);
}

export function Link({ to, current, children }: { to: Selection; current?: boolean; children: ComponentChildren }) {
  const follow = (event: MouseEvent) => {
    if (!event.ctrlKey && !event.metaKey && !event.shiftKey) {
      event.preventDefault();
      open(to);
    }
  };
  return (
    <a href={addressOf(to)} aria-current={current ? "page" : undefined} onClick={follow}>
      {children}
    </a>
  );
}

export function Card({
  title,
  about,
  wide,
  children,
}: {
  title: string;
  about?: string;
  wide?: boolean;
  children: ComponentChildren;
}) {
  return (
    <section class={wide ? "card wide" : "card"}>
      <h2>{title}</h2>
      {about && <p class="aside">{about}</p>}
      {children}
    </section>
  );
}

export const List = ({ of }: { of: string[] }) =>
  of.length === 0 ? null : (
    <ul class="outlook">
      {of.map((line) => (
        <li key={line}>{line}</li>
      ))}
    </ul>
  );
