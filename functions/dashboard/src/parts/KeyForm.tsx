import { key } from "../api/client";
import { t } from "../language";
import { Notice } from "./Notice";

export function KeyForm({ onKey }: { onKey: () => void }) {
  return (
    <form
      class="card"
      onSubmit={(event) => {
        event.preventDefault();
        key.set(String(new FormData(event.currentTarget).get("key")).trim());
        onKey();
      }}
    >
      <h2>{t("This service needs a key")}</h2>
      {key.get() !== null && <Notice kind="error">{t("That key was not accepted.")}</Notice>}
      <p>{t("Ask whoever runs it. The key is kept in this tab only, and never goes into the address.")}</p>
      <div class="controls">
        <label>
          {t("Key")}
          <input name="key" type="password" autocomplete="off" required />
        </label>
        <button type="submit">{t("Open")}</button>
      </div>
    </form>
  );
}
