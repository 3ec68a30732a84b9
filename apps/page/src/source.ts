/** Where the page's data comes from: the server that sent it, or the report that it is part of. */
import { Archive, type Overview, type Range, type Row, type Snapshot, type View } from '@kneepoint/page-data';
import type { TrackingOptions } from '@kneepoint/tracking';

export interface Source {
  overview(): Promise<Overview>;
  options(): Promise<TrackingOptions>;
  /** Those changed since a revision. */
  rows(system: string, since: number): Promise<Row[]>;
  view(system: string, range: Range | undefined): Promise<View>;
  /** `onChange` is called at once too. Returns a way to stop. */
  watch(onChange: () => void, onLost: () => void): () => void;
  /** Returns the file's systems. */
  upload?: (file: File, fields: Record<string, string>) => Promise<string[]>;
}

async function ask<Answer>(route: string, query: Record<string, string> = {}, request?: RequestInit): Promise<Answer> {
  const response = await fetch(`/api/${route}?${String(new URLSearchParams(query))}`, request);
  const body: unknown = await response.json();
  if (!response.ok) throw new Error((body as { problem: string }).problem);
  return body as Answer;
}

export const serverSource: Source = {
  overview: () => ask('overview'),
  options: () => ask('options'),
  rows: (system, since) => ask('rows', { system, since: String(since) }),
  view: (system, range) => ask('view', { system, ...(range && { from: String(range[0]), to: String(range[1]) }) }),
  watch(onChange, onLost) {
    const changes = new EventSource('/api/changes');
    let wasLost = false;
    // A server that has come back is a new one, with revisions of its own.
    changes.onmessage = () => (wasLost ? location.reload() : onChange());
    changes.onerror = () => {
      wasLost = true;
      onLost();
    };
    return () => changes.close();
  },
  upload: (file, fields) => ask('upload', { ...fields, name: file.name }, { method: 'POST', body: file }),
};

async function unpack(packed: string): Promise<Snapshot> {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
  return (await new Response(
    new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip')),
  ).json()) as Snapshot;
}

export function reportSource(packed: string): Source {
  const snapshot = unpack(packed);
  const archives = new Map<string, Archive>();
  const find = async (name: string): Promise<Snapshot['systems'][number]> => {
    const found = (await snapshot).systems.find(({ system }) => system === name);
    if (!found) throw new Error('There is no such system.');
    return found;
  };
  return {
    overview: async () => (await snapshot).overview,
    options: async () => (await snapshot).options,
    rows: async (system, since) => (await find(system)).rows.filter(({ revision }) => revision > since),
    async view(system, range) {
      const { latest, stored } = await find(system);
      if (!range) return latest;
      const archive = archives.get(system) ?? new Archive(stored);
      archives.set(system, archive);
      return archive.view(range, latest, (await snapshot).options) ?? latest;
    },
    watch(onChange) {
      onChange();
      return () => undefined;
    },
  };
}
