import "./runs.css";
import { isGoing, type Run, type Status } from "../api/types";
import { Badge, Notice, type Tone } from "../ui/Feedback";
import { formatBytes, formatMoment, formatSeconds } from "../ui/format";

const statuses: Record<Status, [label: string, tone?: Tone]> = {
  queued: ["Queued"],
  starting: ["Starting", "info"],
  running: ["Running", "info"],
  paused: ["Paused", "warning"],
  stopping: ["Stopping", "warning"],
  complete: ["Complete", "success"],
  stopped: ["Stopped"],
  failed: ["Failed", "error"],
  interrupted: ["Interrupted", "warning"],
};

export function titleOf(run: Run): string {
  return `#${run.number} ${run.name}`;
}

export function StatusBadge({ run }: { run: Run }) {
  const [label, tone] = statuses[run.status];
  return <Badge tone={tone}>{label}</Badge>;
}

/** What was run, by whom and when. */
export function describe({ request, scenario, startedBy, createdAt }: Run): string {
  const what = request.experiment ? `Experiment ${request.experiment}` : scenario && `Scenario ${scenario}`;
  const values = Object.entries(request.values ?? {}).map(([name, value]) => `${name} = ${value}`);
  return [
    what,
    ...values,
    request.start && `from ${request.start}`,
    request.until && `until ${request.until}`,
    request.area && `area ${request.area.join(", ")}`,
    request.fullDetail && "full detail",
    `seed ${request.seed ?? 1}`,
    (request.replications ?? 1) > 1 && `${request.replications} replications`,
    startedBy,
    formatMoment(createdAt),
  ]
    .filter(Boolean)
    .join(" · ");
}

/** How far a run is and what it uses, or for one that has ended what it used. */
export function Progress({ run }: { run: Run }) {
  const { progress, usage, queuePosition } = run;
  if (!isGoing(run)) {
    const used = usage && `CPU time ${formatSeconds(usage.cpuSeconds)} · Peak memory ${formatBytes(usage.peakMemoryBytes)}`;
    return <p class="run-figures">{[run.status !== "complete" && progress?.text, used].filter(Boolean).join(" · ")}</p>;
  }
  const fraction = progress?.fraction ?? null;
  return (
    <div class="run-progress">
      <progress aria-label={`Progress of ${titleOf(run)}`} value={fraction ?? 0} />
      <p class="run-figures">
        <span data-progress>{queuePosition ? `Number ${queuePosition} in the queue` : (progress?.text ?? "Starting")}</span>
        {fraction !== null && <span>{Math.floor(fraction * 100)}%</span>}
        <span class="grow" />
        {usage && (
          <span>
            CPU {Math.round(usage.cpuPercent)}% · Memory {formatBytes(usage.memoryBytes)}
          </span>
        )}
      </p>
    </div>
  );
}

/** Why a run did not complete. */
export function Ending({ run }: { run: Run }) {
  if (run.status === "failed") return <Notice tone="error">{run.error}</Notice>;
  const advice = run.canResume ? " Resume goes on from its last checkpoint, or from the start if it has none." : "";
  return <Notice tone="warning">{run.error && run.error + advice}</Notice>;
}
