import { useState } from "preact/hooks";
import { download, type Query } from "../api/client";
import { t } from "../language";
import { Fault, Notice } from "./Notice";

export interface File {
  label: string;
  route: string;
  query: Query;
  name: string;
}

export function Downloads({ files }: { files: File[] }) {
  const [fault, setFault] = useState<Error>();
  const save = ({ route, query, name }: File) =>
    download(route, query, name).then(
      () => setFault(undefined),
      (error: Error) => setFault(error),
    );
  return (
    <>
      <div class="controls">
        {files.map((file) => (
          <button key={file.label} type="button" onClick={() => save(file)}>
            {file.label}
          </button>
        ))}
      </div>
      {fault && (
        <Notice kind="error">
          {t("The download failed.")} <Fault error={fault} />
        </Notice>
      )}
    </>
  );
}
