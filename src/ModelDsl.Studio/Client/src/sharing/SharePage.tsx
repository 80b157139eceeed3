import { Copy, ExternalLink, Link, Link2Off } from "lucide-preact";
import { useRef, useState } from "preact/hooks";
import { useAction, useApi } from "../api/hooks";
import { api, url } from "../api/http";
import type { Run, Share } from "../api/types";
import { RunPicker } from "../runs/RunPicker";
import { describe, titleOf } from "../runs/status";
import { Button } from "../ui/Button";
import { ConfirmButton } from "../ui/DialogButton";
import { Empty, Loaded, Notice } from "../ui/Feedback";
import { Checkbox } from "../ui/Fields";
import { formatMoment } from "../ui/format";
import { Card, Page } from "../ui/Layout";
import { toast } from "../ui/Toasts";

export function SharePage({ runId }: { runId: string | undefined }) {
  return (
    <RunPicker step="share" title="Share" runId={runId}>
      {(run, picker) => (
        <Page
          title="Share"
          lead="Anyone with a link can see a run's results and its model, without an account. They cannot change anything."
          actions={picker}
        >
          <Links key={run.id} run={run} />
        </Page>
      )}
    </RunPicker>
  );
}

function Links({ run }: { run: Run }) {
  const address = url`/api/runs/${run.id}/shares`;
  const shares = useApi<Share[]>(run.canShare ? address : null);
  const [showsPrivateResults, setConsent] = useState(false);
  const { busy, error, run: perform } = useAction();
  const create = () => perform(() => api.post<Share>(address, { showsPrivateResults }).then(shares.reload));
  const isLocal = /^(localhost|127\.[\d.]+|\[::1\])$/.test(location.hostname);

  if (!run.canShare) {
    return (
      <Card title={titleOf(run)} lead={describe(run)}>
        <Notice>
          {run.isPrivate
            ? "This run reads private data. Only who uploaded that can share it."
            : "Your role cannot share runs. Ask another member for a link."}
        </Notice>
      </Card>
    );
  }
  const actions = (
    <Button kind="primary" icon={Link} busy={busy} disabled={run.isPrivate && !showsPrivateResults} onClick={create}>
      Create a link
    </Button>
  );
  return (
    <Card title={titleOf(run)} lead={describe(run)} actions={actions}>
      {run.isPrivate && (
        <Checkbox
          label="Show results that come from my private data"
          hint="The files are never shared, but maps and records can reveal what they hold."
          checked={showsPrivateResults}
          onChange={setConsent}
        />
      )}
      <Notice tone="error">{error}</Notice>
      <Loaded resource={shares}>
        {(all) =>
          all.length === 0 ? (
            <Empty icon={Link} title="This run is not shared">
              Create a link for each audience, and you can revoke them one by one.
            </Empty>
          ) : (
            <>
              <ul class="stack">
                {all.map((share) => (
                  <LinkRow
                    key={share.id}
                    share={share}
                    onRevoke={() => api.delete(address + url`/${share.id}`).then(shares.reload)}
                  />
                ))}
              </ul>
              {isLocal && (
                <Notice>
                  This address works only on this computer. For others to reach it, start the studio on an address of your
                  network, with <code>--urls</code>.
                </Notice>
              )}
            </>
          )
        }
      </Loaded>
    </Card>
  );
}

function LinkRow({ share, onRevoke }: { share: Share; onRevoke: () => Promise<void> }) {
  const link = new URL(share.url, location.origin).href;
  const box = useRef<HTMLInputElement>(null);
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(link);
      toast("The link is copied.");
    } catch {
      // Browsers have no clipboard for a page that came over plain HTTP.
      box.current?.select();
      toast("The link is selected. Copy it with Ctrl+C.");
    }
  };
  return (
    <li class="field">
      <div class="row">
        <div class="input-box grow share-link">
          <input
            ref={box}
            class="mono"
            aria-label="Link"
            readOnly
            value={link}
            onFocus={(event) => event.currentTarget.select()}
          />
        </div>
        <Button icon={Copy} onClick={copy}>
          Copy
        </Button>
        <a class="button" href={link} target="_blank" rel="noreferrer">
          <ExternalLink size={16} aria-hidden />
          Open
        </a>
        {share.canRevoke && (
          <ConfirmButton spelled icon={Link2Off} label="Revoke the link" action="Revoke" onConfirm={onRevoke}>
            It stops working for everyone who has it.
          </ConfirmButton>
        )}
      </div>
      <p class="field-hint">
        Created by {share.createdBy}, {formatMoment(share.createdAt)}
      </p>
    </li>
  );
}
