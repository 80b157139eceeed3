import { History } from "lucide-preact";
import { useState } from "preact/hooks";
import { useAction, useLoad, usePaged } from "../api/hooks";
import { ApiError, api, url } from "../api/http";
import type { ModelFile, Version } from "../api/types";
import { Diff } from "../editor/Diff";
import { useWorkspace } from "../projects/workspace";
import { Button } from "../ui/Button";
import { Badge, Loaded, More, Notice } from "../ui/Feedback";
import { formatMoment } from "../ui/format";
import { Tabs } from "../ui/Tabs";
import { toast } from "../ui/Toasts";
import { type Files, rightToEdit } from "./files";

const keyOf = ({ path, version }: Version) => `${version} ${path}`;

export function VersionsPane({ files }: { files: Files }) {
  const { base } = useWorkspace();
  const versions = usePaged<Version>(`${base}/versions`, undefined, files.stamp);
  const [chosen, setChosen] = useState<string>();
  return (
    <Loaded resource={versions}>
      {(all) => {
        const shown = all.find((version) => keyOf(version) === chosen) ?? all[0];
        return (
          <div class="versions">
            <ol class="picks" aria-label="Saved versions">
              {all.map((version) => (
                <li key={keyOf(version)}>
                  <button type="button" aria-current={version === shown} onClick={() => setChosen(keyOf(version))}>
                    <span class="grow">
                      <strong class="clip">{version.path}</strong>
                      <span class="clip muted small-text">
                        {version.savedBy}, {formatMoment(version.savedAt)}
                      </span>
                      {version.note && <span class="clip muted small-text">{version.note}</span>}
                    </span>
                    {version.isDeleted ? <Badge tone="error">deleted</Badge> : <Badge>version {version.version}</Badge>}
                  </button>
                </li>
              ))}
              <More list={versions}>Show older versions</More>
            </ol>
            {shown && <VersionView version={shown} files={files} onRestored={() => setChosen(undefined)} />}
          </div>
        );
      }}
    </Loaded>
  );
}

const comparisons = [
  { value: "previous", label: "What it changed" },
  { value: "current", label: "What restoring would change" },
] as const;

interface ViewProps {
  version: Version;

  files: Files;
  onRestored: () => void;
}

/** Empty before the first version, and for one that deletes the file. */
async function textOf(base: string, path: string, version: number, signal: AbortSignal): Promise<string> {
  try {
    return version === 0 ? "" : (await api.get<ModelFile>(base + url`/file?path=${path}&version=${version}`, signal)).text;
  } catch (error) {
    if (error instanceof ApiError && error.status === 404) return "";
    throw error;
  }
}

function VersionView({ version, files, onRestored }: ViewProps) {
  const { base, can, drafts } = useWorkspace();
  const { path } = version;
  const [against, setAgainst] = useState<(typeof comparisons)[number]["value"]>("previous");
  const texts = useLoad(keyOf(version), (signal) =>
    Promise.all(
      [version.isDeleted ? 0 : version.version, version.version - 1].map((number) => textOf(base, path, number, signal)),
    ),
  );
  const [text = "", previousText = ""] = texts.data ?? [];
  const current = files.all.find((file) => file.path === path);
  const canRestore = can(rightToEdit(path)) && !version.isDeleted && version.version !== current?.version;
  const hasDraft = drafts.of(path) !== undefined;
  const { busy, error, run } = useAction();
  const restore = () =>
    run(async () => {
      const file = await files.save(path, text, current?.version ?? 0, `Restored version ${version.version}`);
      toast(`Restored as version ${file.version}.`);
      onRestored();
    });
  return (
    <div class="version">
      <div class="pane-bar">
        <Tabs label="Comparison" value={against} options={comparisons} onChange={setAgainst} />
        <span class="grow" />
        {canRestore && hasDraft && <span class="muted small-text">Save or discard your changes first.</span>}
        {canRestore && (
          <Button small icon={History} busy={busy} disabled={!texts.data || hasDraft} onClick={restore}>
            Restore version {version.version}
          </Button>
        )}
      </div>
      <Notice tone="error">{error}</Notice>
      <Loaded resource={texts}>
        {() => <Diff path={path} before={against === "previous" ? previousText : (current?.text ?? "")} after={text} />}
      </Loaded>
    </div>
  );
}
