import { useEffect, useState } from "preact/hooks";

const changed = "bellwether-changed";
const everyFiveMinutes = 300_000;

/** Has everything on the page fetched again. */
export const refresh = () => dispatchEvent(new Event(changed));

/** A number that goes up at each refresh. */
export function useRefreshes(): number {
  const [count, setCount] = useState(0);
  useEffect(() => {
    const bump = () => setCount((before) => before + 1);
    addEventListener(changed, bump);
    return () => removeEventListener(changed, bump);
  }, []);
  return count;
}

/** Asks now and then, and when the reader comes back to the tab, and refreshes the page if the answer has changed. */
export function useWatch(ask: () => Promise<unknown>, on: unknown[]): void {
  useEffect(() => {
    let last: string | undefined;
    const look = async () => {
      const answer = document.hidden ? undefined : await ask().then(JSON.stringify, () => undefined);
      if (answer && last && answer !== last) {
        refresh();
      }
      last = answer ?? last;
    };
    const timer = setInterval(look, everyFiveMinutes);
    document.addEventListener("visibilitychange", look);
    look();
    return () => {
      clearInterval(timer);
      document.removeEventListener("visibilitychange", look);
    };
  }, on);
}
