import { ChartLine } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";
import { useLocation } from "preact-iso/router";
import { url } from "../api/http";
import type { Run } from "../api/types";
import { useWorkspace } from "../projects/workspace";
import { NotFound } from "../shell/Frame";
import { Button } from "../ui/Button";
import { Empty, Loaded, Loading } from "../ui/Feedback";
import { Select } from "../ui/Fields";
import { Page } from "../ui/Layout";
import { titleOf } from "./status";

interface Props {
  step: "results" | "share";
  title: string;
  runId: string | undefined;
  /** Gets the run, and a control that leads to the others. */
  children: (run: Run, picker: ComponentChildren) => ComponentChildren;
}

/** The frame of a step that is about one run: the one in the address, or else the newest. */
export function RunPicker({ step, title, runId, children }: Props) {
  const { home, runs, can } = useWorkspace();
  const { route } = useLocation();
  const all = runs.data ?? [];
  const run = runId ? all.find(({ id }) => id === runId) : (all.find((each) => each.canRead) ?? all[0]);
  const addressOf = (id: string) => home + url`/${step}/${id}`;
  // With the run in the address, someone else's new run cannot take its place.
  const pinned = !runId && run && addressOf(run.id);
  useEffect(() => {
    if (pinned) route(pinned, true);
  }, [pinned, route]);

  const { hasMore, loadMore } = runs;
  const mayBeOlder = !run && hasMore;
  useEffect(() => {
    if (mayBeOlder) loadMore();
  }, [mayBeOlder, loadMore]);

  if (run) {
    const options = all.map((each) => ({ value: each.id, label: titleOf(each) }));
    return children(
      run,
      all.length > 1 && (
        <div class="run-picker">
          <Select bare label="Run" value={run.id} options={options} onChange={(id) => route(addressOf(id))} />
        </div>
      ),
    );
  }
  if (mayBeOlder && !runs.error) return <Loading />;
  if (runId && runs.data) return <NotFound>This run is not in the project. It may have been deleted.</NotFound>;
  return (
    <Page title={title}>
      <Loaded resource={runs}>
        {() => (
          <div class="card">
            <Empty
              icon={ChartLine}
              title="No runs yet"
              action={
                can("run") && (
                  <Button kind="primary" href={`${home}/run`}>
                    Set up a run
                  </Button>
                )
              }
            >
              {step === "results"
                ? "Charts and maps fill in here while a run goes on."
                : "Once there is a run, you can share it here by a link."}
            </Empty>
          </div>
        )}
      </Loaded>
    </Page>
  );
}
