import { ListOrdered, Lock } from "lucide-preact";
import { url } from "../api/http";
import { isGoing, type Run } from "../api/types";
import { useOutline, WithOutline } from "../model/outline";
import { useWorkspace } from "../projects/workspace";
import { Empty, Loaded, More } from "../ui/Feedback";
import { count } from "../ui/format";
import { Card, Page } from "../ui/Layout";
import { RunControls } from "./RunControls";
import { RunForm } from "./RunForm";
import { describe, Progress, StatusBadge, titleOf } from "./status";

export function RunPage() {
  const { can, runs } = useWorkspace();
  const outline = useOutline();
  const going = runs.data?.filter(isGoing).length ?? 0;
  const list = (
    <Card title="Runs" lead={going > 0 && `${count(going, "run")} under way or waiting`} flush>
      <Loaded resource={runs}>
        {(all) =>
          all.length === 0 ? (
            <Empty icon={ListOrdered} title="No runs yet">
              {can("run") ? "Start one. It goes on if you close the browser." : "They appear here when a member starts one."}
            </Empty>
          ) : (
            <ol class="run-list">
              {[...all.filter(isGoing), ...all.filter((run) => !isGoing(run))].map((run) => (
                <RunRow key={run.id} run={run} />
              ))}
              <More list={runs}>Show older runs</More>
            </ol>
          )
        }
      </Loaded>
    </Card>
  );
  if (!can("run"))
    return (
      <Page title="Run" lead="As a viewer, you can follow runs but not start them.">
        {list}
      </Page>
    );
  return (
    <Page title="Run" lead="A run takes a copy of the saved model, so you can go on editing.">
      <div class="columns">
        <div class="stack">
          <WithOutline resource={outline}>{(loaded) => <RunForm outline={loaded} onSaved={outline.refresh} />}</WithOutline>
        </div>
        {list}
      </div>
    </Page>
  );
}

function RunRow({ run }: { run: Run }) {
  const { home } = useWorkspace();
  return (
    <li>
      <div class="row">
        <a class="grow clip" href={home + url`/results/${run.id}`}>
          {titleOf(run)}
        </a>
        {run.isPrivate && <Lock size={14} class="muted" aria-label="private" />}
        <StatusBadge run={run} />
      </div>
      <p class="muted small-text">{describe(run)}</p>
      {run.error && <p class="field-error run-error">{run.error}</p>}
      <Progress run={run} />
      <div class="row run-controls">
        <RunControls small run={run} />
      </div>
    </li>
  );
}
