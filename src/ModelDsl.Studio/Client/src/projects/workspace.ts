import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Paged } from "../api/hooks";
import type { Project, Right, Run } from "../api/types";
import type { Drafts } from "../model/drafts";

/** What all the pages of an open project have in common. */
export interface Workspace {
  project: Project;
  /** The project's address in the API. */
  base: string;
  /** The address of its first page. */
  home: string;
  can: (right: Right) => boolean;
  onChanged: (project: Project) => void;
  runs: Paged<Run>;
  drafts: Drafts;
}

export const WorkspaceContext = createContext<Workspace | null>(null);

export function useWorkspace(): Workspace {
  const workspace = useContext(WorkspaceContext);
  if (!workspace) throw new Error("This page needs an open project.");
  return workspace;
}
