import { Code, Lock, Pencil, ScrollText, Share2, Trash2 } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso/router";
import { useApi } from "../api/hooks";
import { api, url } from "../api/http";
import { isGoing, type Run } from "../api/types";
import { useWorkspace } from "../projects/workspace";
import { Button } from "../ui/Button";
import { Dialog, FormDialog } from "../ui/Dialog";
import { ConfirmButton, DialogButton } from "../ui/DialogButton";
import { Badge, Empty, LoadError, Loaded } from "../ui/Feedback";
import { TextField } from "../ui/Fields";
import { Page } from "../ui/Layout";
import { Results } from "./deferredResults";
import { RunControls } from "./RunControls";
import { RunModel } from "./RunModel";
import { RunPicker } from "./RunPicker";
import { describe, Ending, Progress, StatusBadge, titleOf } from "./status";

export function ResultsPage({ runId }: { runId: string | undefined }) {
  const { runs } = useWorkspace();
  return (
    <RunPicker step="results" title="Results" runId={runId}>
      {(run, picker) => (
        <Page
          title={titleOf(run)}
          lead={describe(run)}
          actions={
            <>
              {picker}
              <RunActions run={run} />
            </>
          }
        >
          <div class="row run-bar">
            <span class="row" role="status">
              <StatusBadge run={run} />
            </span>
            {run.isPrivate && <Badge icon={Lock}>Private</Badge>}
            <div class="grow">
              <Progress run={run} />
            </div>
            <div class="row">
              <RunControls run={run} />
            </div>
          </div>
          <LoadError resource={runs} />
          <Ending run={run} />
          {run.canRead ? (
            <Results
              key={run.id}
              base={url`/api/runs/${run.id}`}
              run={run}
              others={runs.data?.filter((other) => other !== run && other.canRead) ?? []}
            />
          ) : (
            <Empty icon={Lock} title="This run is private">
              It reads private data, so only who uploaded that can see its results.
            </Empty>
          )}
        </Page>
      )}
    </RunPicker>
  );
}

function RunActions({ run }: { run: Run }) {
  const { home, runs } = useWorkspace();
  const { route } = useLocation();
  const base = url`/api/runs/${run.id}`;
  const remove = async () => {
    await api.delete(base);
    route(`${home}/run`);
    runs.update((all) => all.filter(({ id }) => id !== run.id));
  };
  return (
    <>
      {run.canRead && (
        <>
          <DialogButton
            kind="quiet"
            icon={Code}
            label="The model as it ran"
            dialog={(close) => (
              <Dialog wide title="The model as it ran" onClose={close}>
                <RunModel base={base} />
              </Dialog>
            )}
          />
          <DialogButton
            kind="quiet"
            icon={ScrollText}
            label="Log"
            dialog={(close) => <Log base={base} run={run} onClose={close} />}
          />
        </>
      )}
      {run.canDelete && (
        <DialogButton
          kind="quiet"
          icon={Pencil}
          label="Rename the run"
          dialog={(close) => <Rename base={base} run={run} onClose={close} />}
        />
      )}
      {run.canDelete && !isGoing(run) && (
        <ConfirmButton kind="quiet" icon={Trash2} label="Delete the run" action="Delete" onConfirm={remove}>
          The results of {titleOf(run)} and all links to it are gone for good.
        </ConfirmButton>
      )}
      {run.canShare && (
        <Button icon={Share2} href={home + url`/share/${run.id}`}>
          Share
        </Button>
      )}
    </>
  );
}

interface DialogProps {
  base: string;
  run: Run;
  onClose: () => void;
}

function Log({ base, run, onClose }: DialogProps) {
  const log = useApi<{ text: string }>(`${base}/log`, () => (isGoing(run) ? 2000 : null));
  return (
    <Dialog wide title={`Log of ${titleOf(run)}`} onClose={onClose}>
      <Loaded resource={log}>
        {({ text }) =>
          text.trim() ? (
            <pre class="framed run-text">{text}</pre>
          ) : (
            <p class="empty muted">The run has printed no warnings or errors.</p>
          )
        }
      </Loaded>
    </Dialog>
  );
}

function Rename({ base, run, onClose }: DialogProps) {
  const { runs } = useWorkspace();
  const [name, setName] = useState(run.name);
  return (
    <FormDialog
      title="Rename the run"
      action="Rename"
      onClose={onClose}
      onSubmit={() => api.patch(base, { name }).then(runs.reload)}
    >
      <TextField label="Name" required value={name} onChange={setName} />
    </FormDialog>
  );
}
