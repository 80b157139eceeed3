import { Pause, Play, RotateCw, Square, StepForward } from "lucide-preact";
import { api, url } from "../api/http";
import { isGoing, type Run } from "../api/types";
import { useWorkspace } from "../projects/workspace";
import { Button } from "../ui/Button";
import { attempt } from "../ui/Toasts";

export function RunControls({ run, small }: { run: Run; small?: boolean }) {
  const { runs } = useWorkspace();
  const order = (verb: string) => () =>
    attempt(async () => {
      const changed = await api.post<Run>(url`/api/runs/${run.id}/${verb}`);
      runs.update((all) => all.map((other) => (other.id === run.id ? changed : other)));
    });
  if (!isGoing(run))
    return (
      run.canResume && (
        <Button small={small} icon={RotateCw} onClick={order("resume")}>
          Resume
        </Button>
      )
    );
  if (!run.canControl) return null;

  const isPaused = run.status === "paused";
  return (
    <>
      {run.status !== "queued" && (
        <>
          <Button
            small={small}
            icon={isPaused ? Play : Pause}
            disabled={run.status === "stopping"}
            onClick={order(isPaused ? "continue" : "pause")}
          >
            {isPaused ? "Continue" : "Pause"}
          </Button>
          <Button small={small} icon={StepForward} disabled={!isPaused} onClick={order("step")}>
            Step
          </Button>
        </>
      )}
      <Button small={small} icon={Square} disabled={run.status === "stopping"} onClick={order("stop")}>
        Stop
      </Button>
    </>
  );
}
