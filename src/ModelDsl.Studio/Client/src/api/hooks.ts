import { useCallback, useEffect, useRef, useState } from "preact/hooks";
import { api, messageOf } from "./http";

export interface Resource<T> {
  /** Undefined until the first answer. It stays while the same thing is loaded again. */
  data: T | undefined;
  error: string | undefined;
  reload: () => void;
  /** Shows a change that the server has confirmed, and loads again. */
  update: (change: (data: T) => T) => void;
}

/**
 * Loads something whenever `key` changes; a null key loads nothing.
 * `refresh` gives the milliseconds after which to load it again, or null to stop.
 */
export function useLoad<T>(
  key: string | null,
  load: (signal: AbortSignal) => Promise<T>,
  refresh?: (data: T) => number | null,
): Resource<T> {
  const [state, setState] = useState<{ key: string; data?: T; error?: string }>();
  const [round, setRound] = useState(0);
  const latest = useRef({ load, refresh });
  latest.current = { load, refresh };
  const loading = useRef<AbortController>(null);

  // biome-ignore lint/correctness/useExhaustiveDependencies: a new round is what makes it load again
  useEffect(() => {
    if (key === null) return;
    const abort = new AbortController();
    loading.current = abort;
    let timer: ReturnType<typeof setTimeout> | undefined;
    let delay: number | null = null;
    const fetchOnce = async () => {
      try {
        const data = await latest.current.load(abort.signal);
        if (abort.signal.aborted) return;
        setState({ key, data });
        delay = latest.current.refresh?.(data) ?? null;
      } catch (error) {
        if (abort.signal.aborted) return;
        setState((old) => ({ key, data: old?.key === key ? old.data : undefined, error: messageOf(error) }));
        if (delay !== null) delay = Math.max(delay, 5000);
      }
      if (delay !== null) timer = setTimeout(fetchOnce, delay);
    };
    void fetchOnce();
    return () => {
      abort.abort();
      clearTimeout(timer);
    };
  }, [key, round]);

  const reload = useCallback(() => setRound((old) => old + 1), []);
  const update = (change: (data: T) => T) => {
    // An answer that is under way may be older than the change.
    loading.current?.abort();
    setState((old) => (old?.data === undefined ? old : { key: old.key, data: change(old.data) }));
    reload();
  };
  const current = state?.key === key ? state : undefined;
  return { data: current?.data, error: current?.error, reload, update };
}

/** Loads JSON from an address. */
export function useApi<T>(address: string | null, refresh?: (data: T) => number | null): Resource<T> {
  return useLoad(address, (signal) => api.get<T>(address ?? "", signal), refresh);
}

export interface Paged<T> extends Resource<T[]> {
  /** Whether the server may have more rows than these. */
  hasMore: boolean;
  loadMore: () => void;
}

const firstRows = 100;

/** Loads the first rows of a long list, and twice as many whenever asked. `stamp` makes it load anew when it changes. */
export function usePaged<T>(address: string | null, refresh?: (rows: T[]) => number | null, stamp = ""): Paged<T> {
  const limit = useRef(firstRows);
  const page = useLoad(
    address && address + stamp,
    async (signal) => {
      const asked = limit.current;
      const rows = await api.get<T[]>(`${address}?limit=${asked}`, signal);
      return { rows, hasMore: rows.length === asked };
    },
    refresh && (({ rows }) => refresh(rows)),
  );
  const { data, error, reload } = page;
  const count = data?.rows.length ?? firstRows;
  const loadMore = useCallback(() => {
    limit.current = 2 * count;
    reload();
  }, [count, reload]);
  const update = (change: (rows: T[]) => T[]) => page.update((old) => ({ ...old, rows: change(old.rows) }));
  return { data: data?.rows, error, reload, update, hasMore: data?.hasMore ?? false, loadMore };
}

export interface Action {
  busy: boolean;
  error: string | undefined;
  /** Does the work unless some is under way, and keeps its failure in `error`. */
  run: (work: () => unknown) => Promise<void>;
}

export function useAction(): Action {
  const [state, setState] = useState<{ busy: boolean; error?: string }>({ busy: false });
  const running = useRef(false);
  const run = useCallback(async (work: () => unknown) => {
    if (running.current) return;
    running.current = true;
    setState({ busy: true });
    try {
      await work();
      setState({ busy: false });
    } catch (error) {
      setState({ busy: false, error: messageOf(error) });
    }
    running.current = false;
  }, []);
  return { busy: state.busy, error: state.error, run };
}

/** The value as it was when it last stood still for `delay` milliseconds. */
export function useSettled<T>(value: T, delay: number): T {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(() => value), delay);
    return () => clearTimeout(timer);
  }, [value, delay]);
  return settled;
}

/** The value, or while it is undefined the last one that was not. Keeps a view from flickering while it loads anew. */
export function useKept<T>(value: T | undefined): T | undefined {
  const kept = useRef(value);
  if (value !== undefined) kept.current = value;
  return kept.current;
}
