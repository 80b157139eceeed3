// The documents of the JSON API, which /api/openapi.json describes.

export interface User {
  id: string;
  name: string;
  isAdministrator: boolean;
  isDisabled: boolean;
}
export interface Limits {
  uploadBytes: number;
  runSeconds: number;
  runMemoryBytes: number;
  threads: number;
  workers: number;
  concurrentRuns: number;
}
export interface Session {
  user: User | null;
  needsSetup: boolean;
  version: string;
  limits: Limits;
}

export type Role = "modeller" | "implementer" | "dataScientist" | "viewer";
export type Right = "read" | "editModel" | "editCSharp" | "editData" | "editScenarios" | "run" | "share" | "manage";
export interface Project {
  id: string;
  name: string;
  description: string;
  updatedAt: string;
  owner: string;
  role: Role;
  rights: Right[];
  allowsCSharp: boolean;
}
export interface Member {
  userId: string;
  name: string;
  role: Role;
  isOwner: boolean;
}
export interface Sample {
  id: string;
  title: string;
  summary: string;
  group: string;
  hasData: boolean;
}

export interface Draft {
  path: string;
  text: string;
}
export interface FileInfo {
  path: string;
  version: number;
  savedAt: string;
  savedBy: string;
  note: string | null;
}
export interface ModelFile extends FileInfo {
  text: string;
}
export interface Version extends FileInfo {
  isDeleted: boolean;
}
export interface Diagnostic {
  path: string;
  from: number;
  to: number;
  line: number;
  column: number;
  severity: "error" | "warning" | "info";
  code: string;
  message: string;
  hint: string | null;
}
export interface Completions {
  from: number;
  items: { label: string; kind: string; detail: string | null; documentation: string | null }[];
}
export interface Hover {
  from: number;
  to: number;
  signature: string;
  documentation: string | null;
}
export interface Graph {
  kind: "hierarchy" | "influence" | "perception" | "events";
  title: string;
  pointsUp: boolean;
  nodes: { label: string; shape: "box" | "oval" }[];
  edges: { from: number; to: number; label: string | null; style: "arrow" | "dashedArrow" | "dashedLine" }[];
}

export type Area = [west: number, south: number, east: number, north: number];
export interface Parameter {
  name: string;
  documentation: string | null;
  kind: "int" | "real" | "bool" | "text" | "date" | "enum" | "other";
  unit: string | null;
  value: string;
  min: number | null;
  max: number | null;
  choices: string[] | null;
}
export interface InputField {
  name: string;
  type: string;
  unit: string | null;
  isRequired: boolean;
  column: string | null;
  columnUnit: string | null;
  /** What holds if the scenario itself names no column. */
  inherited: { column: string; columnUnit: string | null } | null;
}
export interface Input {
  name: string;
  kind: "geo" | "raster" | "features" | "series" | "network" | "load";
  file: string | null;
  options: Record<string, string>;

  fields: InputField[];
}
export interface Scenario {
  name: string;
  label: string | null;
  extends: string | null;
  start: string | null;
  until: string | null;
  area: Area | null;
  values: Record<string, string>;
  inputs: Input[];
}
export interface Experiment {
  name: string;
  label: string | null;
  scenarios: string[];
  varied: string[];
}
export interface Outline {
  name: string;
  documentation: string | null;
  timeUnit: string | null;
  hasMap: boolean;
  hasAggregations: boolean;
  parameters: Parameter[];
  scenarios: Scenario[];
  experiments: Experiment[];
}

export interface DataSet {
  id: string;
  name: string;
  path: string;
  files: { path: string; bytes: number; sha256: string }[];
  owner: string;
  source: string;
  date: string | null;
  description: string;
  isPrivate: boolean;
  uploadedBy: string;
  uploadedAt: string;
  canRead: boolean;
  canChange: boolean;
  canDelete: boolean;
}
export interface PreviewMap {
  bounds: Area;
  features: { type: "FeatureCollection"; features: never[] } | null;
  shown: number;
  total: number;
  raster: { columns: number; rows: number; min: number; max: number; values: (number | null)[] } | null;
}
export interface Preview {
  kind: "table" | "vector" | "raster";
  facts: Record<string, unknown>;
  warnings: string[];
  columns: { name: string; type: string }[];
  rowCount: number;
  rows: (string | null)[][];
  period: { first: string; last: string } | null;
  map: PreviewMap | null;
}
export interface DataCheck {
  errors: string[];
  inputs: { name: string; path: string; summary: string; warnings: string[]; notes: string[] }[];
}

export interface Binding {
  name: string;
  file: string;
  options: Record<string, string>;
  fields: { name: string; column: string; columnUnit?: string }[];
}
export interface ScenarioEdit {
  name: string;
  extends?: string;
  start?: string;
  until?: string;
  area?: Area;
  values?: Record<string, string>;
  bindings?: Binding[];
}
export interface ScenarioPreview {
  path: string;
  baseVersion: number;
  text: string;
  diagnostics: Diagnostic[];
}

export interface RunRequest {
  name?: string;
  scenario?: string;
  experiment?: string;
  values?: Record<string, string>;
  start?: string;
  until?: string;
  area?: Area;
  seed?: number;
  threads?: number;
  workers?: number;
  replications?: number;
  fullDetail?: boolean;
  startPaused?: boolean;
}
export type Status =
  "queued" | "starting" | "running" | "paused" | "stopping" | "complete" | "stopped" | "failed" | "interrupted";
export interface Run {
  id: string;
  projectId: string;

  number: number;
  name: string;
  kind: "run" | "experiment";
  model: string;
  scenario: string | null;
  request: RunRequest;
  status: Status;
  error: string | null;
  startedBy: string;
  createdAt: string;
  startedAt: string | null;
  endedAt: string | null;
  queuePosition: number | null;
  progress: { text: string; fraction: number | null; time: number | null } | null;
  usage: { cpuPercent: number; cpuSeconds: number; memoryBytes: number; peakMemoryBytes: number } | null;
  isPrivate: boolean;
  canRead: boolean;
  canControl: boolean;
  canResume: boolean;
  canDelete: boolean;
  canShare: boolean;
}
export interface Share {
  id: string;
  url: string;
  createdAt: string;
  createdBy: string;
  canRevoke: boolean;
}

export function isGoing({ status }: Run): boolean {
  return ["queued", "starting", "running", "paused", "stopping"].includes(status);
}
