import { render } from "preact";
import { readSelection, takeKeysFromAddress } from "./address";
import { get } from "./api/client";
import type { Service } from "./api/types";
import { service } from "./language";

const english = { name: "English", decimal: ".", thousands: ",", percent: "%", messages: {} };

/** If the service is down the page goes on in English, and its first request then says so. */
async function learnService(): Promise<void> {
  Object.assign(service, { languages: { en: english.name }, catalog: english });
  Object.assign(service, await get<Service>("service"));
  const wanted = [readSelection().language, ...navigator.languages.map((tag) => tag.slice(0, 2))];
  const language = wanted.find((code) => code && code in service.languages) ?? "en";
  if (language !== "en") {
    Object.assign(service, await get<Service>("service", { language }), { language });
    document.documentElement.lang = language;
  }
}

takeKeysFromAddress();
learnService()
  .catch(() => undefined)
  // The views say their labels as they are loaded, so they must wait for the catalog.
  .then(() => import("./App"))
  .then(({ App }) => render(<App />, document.getElementById("app") as Element));
