import { ChartLine, X } from "lucide-preact";
import { useMemo, useState } from "preact/hooks";
import { api, url } from "../api/http";
import { isGoing as goes } from "../api/types";
import { titleOf } from "../runs/status";
import { Button } from "../ui/Button";
import { deferred } from "../ui/deferred";
import { Empty, Loading, Notice } from "../ui/Feedback";
import { Select } from "../ui/Fields";
import { Dashboard } from "./charts/Dashboard";
import { seriesColour, useTheme } from "./colours";
import { Downloads } from "./Downloads";
import { Swatch } from "./Keys";
import { useLatest } from "./loading";
import type { ResultsProps } from "./Results";
import { Timeline } from "./Timeline";
import type { Charts, Scene, Summary } from "./types";
import { statisticsOf, Values } from "./Values";

const MapPanel = deferred(() => import("./map/MapPanel").then((module) => module.MapPanel));

const mostCompared = 5;

async function loadRun(name: string, base: string, signal: AbortSignal) {
  const [charts, summary] = await Promise.all([
    api.get<Charts>(`${base}/live/charts`, signal),
    api.get<Summary>(`${base}/summary`, signal),
  ]);
  return { name, charts, summary };
}

export function RunResults({ base, run, others, revision, isGoing }: ResultsProps) {
  const theme = useTheme();
  const [time, setTime] = useState<number | null>(null);
  const [chosen, setChosen] = useState<string[]>([]);
  const compared = chosen.flatMap((id) => others.filter((other) => other.id === id));
  const scene = useLatest(revision, (signal) => api.get<Scene>(`${base}/live`, signal), 4);
  const own = useLatest(`${revision} ${run.name}`, (signal) => loadRun(titleOf(run), base, signal), isGoing ? 20 : 0);
  const rivals = useLatest(
    JSON.stringify(compared.map((other) => [other.id, other.status, other.progress?.time])),
    (signal) => Promise.all(compared.map((other) => loadRun(titleOf(other), url`/api/runs/${other.id}`, signal))),
    compared.some(goes) ? 20 : 0,
  );
  const runs = useMemo(
    () => (own.data ? [own.data, ...(rivals.data ?? [])] : []).map((one, i) => ({ ...one, colour: seriesColour(theme, i) })),
    [own.data, rivals.data, theme],
  );
  const charts = useMemo(() => runs.map((one) => ({ ...one, data: one.charts })), [runs]);

  const error = <Notice tone="error">{scene.error ?? own.error ?? rivals.error}</Notice>;
  if (!scene.data || !own.data) return scene.error || own.error ? error : <Loading />;
  const { summary, charts: drawn } = own.data;
  const now = time ?? scene.data.times.at(-1) ?? 0;
  const isReplicated = (run.request.replications ?? 1) > 1;
  const offered = others.filter((other) => other.kind === "run" && other.startedAt && !chosen.includes(other.id));
  const unitOf = (name: string) => drawn.lines.find((line) => line.isStatistic && line.name === name)?.unit ?? null;
  return (
    <div class="stack results">
      {error}
      <Notice tone="warning">{summary.warnings.join("\n")}</Notice>
      <Notice>{isReplicated && "The map and the charts show the first of the replications."}</Notice>
      {scene.data.times.length === 0 && drawn.lines.length === 0 && (
        <Empty icon={ChartLine} title={isGoing ? "Waiting for the first step" : "Nothing to draw"}>
          {isGoing
            ? "The map and the charts appear as soon as the run has set itself up."
            : "A run is drawn here once it has started, if its model has a space, a statistic or a record."}
        </Empty>
      )}
      {scene.data.layers.length > 0 && <MapPanel base={base} scene={scene.data} time={now} isLive={isGoing && time === null} />}
      {(offered.length > 0 || compared.length > 0) && (
        <div class="row">
          {compared.length > 0 && <Swatch colour={seriesColour(theme, 0)}>{titleOf(run)}</Swatch>}
          {compared.map((other, index) => (
            <span key={other.id} class="compared">
              <Swatch colour={seriesColour(theme, index + 1)}>{titleOf(other)}</Swatch>
              <Button
                small
                kind="quiet"
                icon={X}
                label={`Stop comparing with ${titleOf(other)}`}
                onClick={() => setChosen(chosen.filter((id) => id !== other.id))}
              />
            </span>
          ))}
          {offered.length > 0 && compared.length < mostCompared && (
            <Select
              label="Compare with"
              bare
              value=""
              options={[{ value: "", label: "Compare with…" }, ...offered.map((one) => ({ value: one.id, label: titleOf(one) }))]}
              onChange={(id) => setChosen([...chosen, id])}
            />
          )}
        </div>
      )}
      <Dashboard base={base} scene={scene.data} runs={charts} time={time} onSeek={setTime} />
      <div class="results-tables">
        <Values
          title={
            isReplicated ? "Means with 95% intervals" : run.status === "complete" ? "Statistics at the end" : "Statistics so far"
          }
          runs={runs.map((one) => ({ ...one, data: statisticsOf(one.summary, unitOf) }))}
        />
        <Values title="Parameters" runs={runs.map((one) => ({ ...one, data: one.summary.parameters }))} />
      </div>
      <Downloads
        base={base}
        revision={revision}
        isGoing={isGoing}
        hasStatisticsOverTime={drawn.lines.some((line) => line.isStatistic)}
      />
      {scene.data.times.length > 0 && <Timeline scene={scene.data} time={time} onSeek={setTime} isGoing={isGoing} />}
    </div>
  );
}
