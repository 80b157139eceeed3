import { House } from "lucide-preact";
import { useApi, usePaged } from "../api/hooks";
import { url } from "../api/http";
import { isGoing, type Project, type Right, type Run } from "../api/types";
import { DataPage } from "../data/DataPage";
import { MappingPage } from "../mapping/MappingPage";
import { useDrafts } from "../model/drafts";
import { ResultsPage } from "../runs/ResultsPage";
import { RunPage } from "../runs/RunPage";
import { SharePage } from "../sharing/SharePage";
import { Frame, NavLink, NotFound } from "../shell/Frame";
import { useSession } from "../shell/session";
import { deferred } from "../ui/deferred";
import { Loading } from "../ui/Feedback";
import { OverviewPage } from "./OverviewPage";
import { steps } from "./steps";
import { WorkspaceContext } from "./workspace";

const ModelPage = deferred(() => import("../model/ModelPage").then((module) => module.ModelPage));

function pageOf(step: string, item: string | undefined) {
  switch (step) {
    case "":
      return <OverviewPage />;
    case "model":
      return <ModelPage />;
    case "data":
      return <DataPage dataId={item} />;
    case "mapping":
      return <MappingPage />;
    case "run":
      return <RunPage />;
    case "results":
      return <ResultsPage runId={item} />;
    case "share":
      return <SharePage runId={item} />;
    default:
      return <NotFound />;
  }
}

/** An open project: its steps in the sidebar, and the page of one of them. */
export function ProjectFrame({ id, step, item }: { id: string; step: string; item: string | undefined }) {
  const base = url`/api/projects/${id}`;
  const home = url`/projects/${id}`;
  const resource = useApi<Project>(base);
  const project = resource.data;
  const runs = usePaged<Run>(project ? `${base}/runs` : null, (all) => (all.some(isGoing) ? 600 : 10_000));
  const drafts = useDrafts(`${useSession().user.id}/${id}`);
  if (!project) return <Frame>{resource.error ? <NotFound>{resource.error}</NotFound> : <Loading />}</Frame>;

  const marks: Record<string, string | false | undefined> = {
    model: drafts.all.length > 0 && "has unsaved changes",
    run: runs.data?.some(isGoing) && "is under way",
  };
  const nav = (
    <nav aria-label="Steps" class="sidebar-steps">
      <p class="sidebar-project clip" title={project.name}>
        {project.name}
      </p>
      <NavLink href={home} icon={House}>
        Project
      </NavLink>
      {steps.map(({ path, label, icon }) => {
        const mark = marks[path];
        return (
          <NavLink
            key={path}
            href={`${home}/${path}`}
            icon={icon}
            isCurrent={path === step}
            mark={mark && <span class="dot" role="img" aria-label={mark} title={`${label} ${mark}`} />}
          >
            {label}
          </NavLink>
        );
      })}
    </nav>
  );
  const can = (right: Right) => project.rights.includes(right);
  const onChanged = (changed: Project) => resource.update(() => changed);
  return (
    <Frame nav={nav}>
      <WorkspaceContext.Provider value={{ project, base, home, can, onChanged, runs, drafts }}>
        {pageOf(step, item)}
      </WorkspaceContext.Provider>
    </Frame>
  );
}
