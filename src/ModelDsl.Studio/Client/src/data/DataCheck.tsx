import { ListChecks } from "lucide-preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { useLoad } from "../api/hooks";
import { api } from "../api/http";
import type { DataCheck, RunRequest } from "../api/types";
import { useWorkspace } from "../projects/workspace";
import { Button } from "../ui/Button";
import { Notice, toneIcons } from "../ui/Feedback";

/** Checks the data when asked to. The findings go away when the request changes, as they no longer apply. */
export function useDataCheck(request: Pick<RunRequest, "scenario" | "start" | "until" | "area" | "values">) {
  const { base } = useWorkspace();
  const [asked, setAsked] = useState({ text: "", round: 0 });
  const text = JSON.stringify(request);
  const key = asked.text === text ? `${asked.round} ${text}` : null;
  const { data, error } = useLoad(key, (signal) => api.post<DataCheck>(`${base}/model/check`, request, signal));
  return { result: data, error, busy: key !== null && !data && !error, start: () => setAsked({ text, round: asked.round + 1 }) };
}

type Check = ReturnType<typeof useDataCheck>;

export function CheckButton({ check, disabled }: { check: Check; disabled?: boolean }) {
  return (
    <Button icon={ListChecks} busy={check.busy} disabled={disabled} onClick={check.start}>
      Check the data
    </Button>
  );
}

export function Findings({ check: { result, error } }: { check: Check }) {
  const findings = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (result) findings.current?.scrollIntoView({ block: "nearest" });
  }, [result]);
  if (!result) return <Notice tone="error">{error}</Notice>;
  const hasWarnings = result.inputs.some((input) => input.warnings.length > 0);
  return (
    <div ref={findings} class="stack findings">
      <Notice tone="error">{result.errors.join("\n")}</Notice>
      {result.errors.length === 0 && (
        <Notice tone={hasWarnings ? "warning" : "success"}>
          {hasWarnings ? "The scenario can run, but mind the warnings." : "The data covers the scenario."}
        </Notice>
      )}
      {result.inputs.map(({ name, path, summary, warnings, notes }) => {
        const tone = warnings.length > 0 ? "warning" : "success";
        const Icon = toneIcons[tone];
        return (
          <div key={`${name} ${path}`} class={`finding ${tone}`}>
            <Icon size={16} aria-hidden />
            <p>
              <strong>{name}</strong> from <code>{path}</code>
            </p>
            <p class="muted small-text">{summary}</p>
            {warnings.map((warning) => (
              <p key={warning} class="finding-warning small-text">
                {warning}
              </p>
            ))}
            {notes.map((note) => (
              <p key={note} class="muted small-text">
                {note}
              </p>
            ))}
          </div>
        );
      })}
    </div>
  );
}
