import { Download } from "lucide-preact";
import { api } from "../api/http";
import { Button } from "../ui/Button";
import { formatBytes } from "../ui/format";
import { Card } from "../ui/Layout";
import { useLatest } from "./loading";

interface Props {
  base: string;
  revision: string;
  isGoing: boolean;
  hasStatisticsOverTime: boolean;
}

const mostListed = 40;

export function Downloads({ base, revision, isGoing, hasStatisticsOverTime }: Props) {
  const { data } = useLatest(revision, (signal) => api.get<{ path: string; bytes: number }[]>(`${base}/files`, signal), 100);

  // The samples of heat maps can be thousands, and come with the archive.
  const listed = (data ?? []).filter((file) => !file.path.endsWith(".tif")).slice(0, mostListed);
  if (listed.length === 0) return null;
  return (
    <Card
      title="Downloads"
      lead={isGoing ? "A table has its rows so far." : undefined}
      actions={
        <Button small icon={Download} href={`${base}/download`} download>
          All as zip
        </Button>
      }
    >
      <ul class="downloads">
        {hasStatisticsOverTime && (
          <li>
            <a href={`${base}/live/statistics.csv`} download="">
              statistics-over-time.csv
            </a>
          </li>
        )}
        {listed.map(({ path, bytes }) => (
          <li key={path}>
            <a
              href={`${base}/files/${path.split("/").map(encodeURIComponent).join("/")}`}
              {...(path.endsWith(".html") ? { target: "_blank", rel: "noreferrer" } : { download: "" })}
            >
              {path}
            </a>
            <span class="muted small-text">{formatBytes(bytes)}</span>
          </li>
        ))}
        {listed.length < (data?.length ?? 0) && <li class="muted">The zip has more.</li>}
      </ul>
    </Card>
  );
}
