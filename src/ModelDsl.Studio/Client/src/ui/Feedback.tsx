import { CircleAlert, CircleCheck, Info, type LucideIcon, TriangleAlert } from "lucide-preact";
import type { ComponentChildren } from "preact";
import type { Paged, Resource } from "../api/hooks";
import { Button } from "./Button";

export const toneIcons = { info: Info, success: CircleCheck, warning: TriangleAlert, error: CircleAlert };
export type Tone = keyof typeof toneIcons;

/** A message in a coloured box. Without children it shows nothing. */
export function Notice({
  tone = "info",
  action,
  children,
}: {
  tone?: Tone;
  action?: ComponentChildren;
  children: ComponentChildren;
}) {
  if (!children) return null;
  const Icon = toneIcons[tone];
  return (
    <div class={`notice ${tone}`} role={tone === "error" ? "alert" : "status"}>
      <Icon size={16} aria-hidden />
      <div class="notice-text">{children}</div>
      {action}
    </div>
  );
}

export function Badge({ tone, icon: Icon, children }: { tone?: Tone; icon?: LucideIcon; children: ComponentChildren }) {
  return (
    <span class={`badge ${tone ?? ""}`}>
      {Icon && <Icon size={12} aria-hidden />}
      {children}
    </span>
  );
}

interface EmptyProps {
  icon: LucideIcon;
  title: string;
  action?: ComponentChildren;
  children?: ComponentChildren;
}

/** Stands where there is nothing yet, and says what to do next. */
export function Empty({ icon: Icon, title, action, children }: EmptyProps) {
  return (
    <div class="empty">
      <span class="empty-icon">
        <Icon size={24} aria-hidden />
      </span>
      <h2>{title}</h2>
      {children && <p>{children}</p>}
      {action && <div class="row">{action}</div>}
    </div>
  );
}

export function Loading({ children = "Loading" }: { children?: ComponentChildren }) {
  return (
    <div class="loading" role="status">
      <span class="spinner" />
      {children}
    </div>
  );
}

/** Says why a resource could not be loaded, if it could not. */
export function LoadError({ resource }: { resource: Pick<Resource<unknown>, "error" | "reload"> }) {
  return (
    <Notice
      tone="error"
      action={
        <Button small onClick={resource.reload}>
          Try again
        </Button>
      }
    >
      {resource.error}
    </Notice>
  );
}

/** The last item of a list of which there is more. */
export function More({ list, children }: { list: Pick<Paged<unknown>, "hasMore" | "loadMore">; children: string }) {
  if (!list.hasMore) return null;
  return (
    <li>
      <Button kind="quiet" small onClick={list.loadMore}>
        {children}
      </Button>
    </li>
  );
}

/** Shows a resource once it is there, and until then that it is loading, or why it failed. */
export function Loaded<T>({ resource, children }: { resource: Resource<T>; children: (data: T) => ComponentChildren }) {
  return (
    <>
      <LoadError resource={resource} />
      {resource.data !== undefined ? children(resource.data) : !resource.error && <Loading />}
    </>
  );
}
