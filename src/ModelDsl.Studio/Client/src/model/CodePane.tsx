import type { EditorState } from "@codemirror/state";
import { FileCode, FilePlus, Pencil, Trash2, Undo2, WandSparkles } from "lucide-preact";
import { useState } from "preact/hooks";
import { useKept, useLoad, useSettled } from "../api/hooks";
import { api, url } from "../api/http";
import type { Diagnostic, ModelFile } from "../api/types";
import type { Ask } from "../editor/assistance";
import { Editor } from "../editor/Editor";
import { useWorkspace } from "../projects/workspace";
import { Button } from "../ui/Button";
import { ConfirmButton, DialogButton } from "../ui/DialogButton";
import { Badge, Empty } from "../ui/Feedback";
import { count, formatMoment } from "../ui/format";
import { Tabs } from "../ui/Tabs";
import { attempt } from "../ui/Toasts";
import { NewFile, RenameFile } from "./FileDialogs";
import { type Files, rightToEdit } from "./files";
import { ProblemList } from "./ProblemList";

interface Props {
  files: Files;
  path: string | null;
  states: Map<string, EditorState>;
  onOpen: (path: string) => void;
}

export function CodePane({ files, path, states, onOpen }: Props) {
  const { project, base, can, drafts } = useWorkspace();
  const file = files.all.find((each) => each.path === path) ?? files.all[0];
  const [cursor, setCursor] = useState(() => {
    const offset = new URLSearchParams(location.search).get("at");
    return offset && states.size === 0 ? { offset: Number(offset) || 0 } : undefined;
  });
  const isSettled = useSettled(files.stamp, 250) === files.stamp;
  const checked = useLoad(isSettled ? files.stamp : null, (signal) =>
    api.post<Diagnostic[]>(`${base}/model/diagnostics`, { drafts: files.drafts }, signal),
  );
  const problems = useKept(checked.data);

  const add = (button: { kind: "quiet" | "primary"; label?: string; children?: string }) =>
    can("editModel") && (
      <DialogButton {...button} icon={FilePlus} dialog={(close) => <NewFile files={files} onDone={onOpen} onClose={close} />} />
    );
  if (!file) {
    return (
      <Empty icon={FileCode} title="The model has no files" action={add({ kind: "primary", children: "New file" })}>
        Deleted files can be brought back under Versions.
      </Empty>
    );
  }

  const ask: Ask = (service, text, offset) => {
    const others = drafts.all
      .filter((draft) => draft.path !== file.path)
      .map((draft) => ({ path: draft.path, text: draft.text }));
    return api.post(`${base}/model/${service}`, { drafts: [...others, { path: file.path, text }], path: file.path, offset });
  };
  const canEdit = can(rightToEdit(file.path));
  const tabs = files.all.map(({ path }) => ({ value: path, label: drafts.of(path) ? `${path} •` : path }));
  const errors = problems?.filter((problem) => problem.severity === "error").length ?? 0;
  const warnings = (problems?.length ?? 0) - errors;
  return (
    <>
      <div class="pane-bar">
        <Tabs label="Files" value={file.path} options={tabs} onChange={onOpen} />
        {add({ kind: "quiet", label: "New file" })}
        <span class="grow" />
        {file.path.endsWith(".cs") && !project.allowsCSharp && (
          <Badge tone="warning">Runs only once an administrator allows C#</Badge>
        )}
        {canEdit ? <FileActions file={file} files={files} onOpen={onOpen} /> : <Badge>Read-only for your role</Badge>}
      </div>
      <Editor
        path={file.path}
        text={drafts.of(file.path)?.text ?? file.text}
        isSaved={!drafts.of(file.path)}
        canEdit={canEdit}
        diagnostics={checked.data}
        cursor={cursor}
        states={states}
        ask={ask}
        onChange={(text) => drafts.edit(file, text)}
      />
      <section class="problems-pane" aria-label="Problems">
        <div class="row small-text">
          <span class="row" role="status">
            {checked.error ? (
              <Badge tone="warning">Not checked: {checked.error}</Badge>
            ) : (
              <>
                {!problems && <Badge>Checking</Badge>}
                {problems?.length === 0 && <Badge tone="success">No problems</Badge>}
                {errors > 0 && <Badge tone="error">{count(errors, "error")}</Badge>}
                {warnings > 0 && <Badge tone="warning">{count(warnings, "warning")}</Badge>}
              </>
            )}
          </span>
          <span class="grow muted clip">
            {canEdit && "Ctrl+S saves · Ctrl+Space completes · F8 goes to the next problem · Esc, then Tab leaves the editor"}
          </span>
          {file.version > 0 && (
            <span class="muted">
              Version {file.version}, by {file.savedBy}, {formatMoment(file.savedAt)}
            </span>
          )}
        </div>
        <ProblemList
          problems={problems ?? []}
          onOpen={(problem) => {
            onOpen(problem.path);
            setCursor({ offset: problem.from });
          }}
        />
      </section>
    </>
  );
}

function FileActions({ file, files, onOpen }: { file: ModelFile; files: Files; onOpen: (path: string) => void }) {
  const { base, drafts } = useWorkspace();
  const draft = drafts.of(file.path);
  const format = () =>
    attempt(async () => {
      const { text } = await api.post<{ text: string }>(`${base}/model/format`, { text: draft?.text ?? file.text });
      // Typing may have gone on while the answer was under way.
      if (drafts.of(file.path) === draft) drafts.edit(file, text);
    });
  const remove = async () => {
    await api.delete(base + url`/file?path=${file.path}&baseVersion=${file.version}`);
    files.resource.update((all) => all.filter((other) => other.path !== file.path));
  };
  return (
    <>
      {file.path.endsWith(".mars") && (
        <Button kind="quiet" small icon={WandSparkles} onClick={format}>
          Format
        </Button>
      )}
      {draft ? (
        <ConfirmButton
          kind="quiet"
          small
          icon={Undo2}
          label={`Discard your changes to ${file.path}`}
          action="Discard"
          onConfirm={() => drafts.drop(file.path)}
        >
          The file goes back to its saved text.
        </ConfirmButton>
      ) : (
        <>
          <DialogButton
            kind="quiet"
            small
            icon={Pencil}
            label={`Rename ${file.path}`}
            dialog={(close) => <RenameFile file={file} files={files} onDone={onOpen} onClose={close} />}
          />
          <ConfirmButton kind="quiet" small icon={Trash2} label={`Delete ${file.path}`} action="Delete" onConfirm={remove}>
            Its versions stay, so it can be restored.
          </ConfirmButton>
        </>
      )}
    </>
  );
}
