/** Files onto the dashboard's page. */
import type { ReadUpload } from '@kneepoint/dashboard';
import { holdsSamples } from '@kneepoint/formats';
import type { PageData } from '@kneepoint/page-data';
import { Pipeline, type Source } from '@kneepoint/pipeline';
import { fileSource, type SourceOptions } from '@kneepoint/sources';
import { withPrefix } from '@kneepoint/trace';
import type { WindowSummary } from '@kneepoint/windows';
import { inFile, inSystem, type Finding } from '@kneepoint/wording';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { RECORDINGS } from '../installation';
import { parsePattern, parseWindow } from '../settings/parsers';
import { terminalListener } from './terminal-listener';

/** The command's own metrics, and its range of time, say nothing of an example or an upload. */
const NO_METRICS = { metrics: [], selector: undefined, since: undefined, until: undefined };

/** They last under two minutes each, so the usual window would give one or two points. */
const EXAMPLE_WINDOW = 5;

const EXAMPLES = [
  { system: 'postgres', tasks: /^postgres/, files: ['postgres-08.perf.txt.gz', 'postgres-28.perf.txt.gz'] },
  { system: 'timeshare', tasks: /^user-/, files: ['timeshare-12.perf.txt.gz'] },
  { system: 'shop', tasks: undefined, files: ['shop-08.otlp.jsonl.gz'] },
];

export function exampleSources(settings: SourceOptions): Source[] {
  return EXAMPLES.flatMap(({ files, ...own }) =>
    files.map((file) => {
      const paths = [join(RECORDINGS, file)];
      return fileSource(
        paths,
        { ...settings, ...NO_METRICS, ...own, window: EXAMPLE_WINDOW },
        terminalListener(paths, false),
      );
    }),
  );
}

export async function feedPage(page: PageData, source: Source): Promise<void> {
  await new Pipeline([page.sinkFor(source)], page.options).run({
    findings: [],
    // The page is served from this same thread, so it gets a turn after each window.
    async *batches() {
      for await (const { windows } of source.batches()) {
        for (const window of windows) yield await nextTurn({ windows: [window] });
      }
    },
  });
  page.addCurvesOf(source);
}

/** Nothing reaches the page unless the whole file can be read, and it never joins a system already there. */
export function uploadReader(page: PageData, settings: SourceOptions): ReadUpload {
  return async ({ path, name, tasks, window }) => {
    const options = {
      ...settings,
      ...NO_METRICS,
      takesLoadTables: true,
      system: name.replace(/(?:\.[a-z]\w*)+$/i, '') || name,
      tasks: tasks ? withPrefix('Tasks', () => parsePattern(tasks)) : settings.tasks,
      window: window ? withPrefix('Window', () => parseWindow(window)) : settings.window,
    };
    const listener = terminalListener([path]);
    const source = (await holdsSamples(path, options))
      ? fileSource([], { ...options, metrics: [path] }, listener)
      : fileSource([path], options, listener);
    const summaries: WindowSummary[] = [];
    for await (const { windows } of source.batches()) for (const { summary } of windows) summaries.push(summary);

    const tables = source.loadTables ?? [];
    const names = new Map([...summaries, ...tables].map(({ system }) => [system, freeName(page, system)]));
    const windows = summaries.map((summary) => ({
      summary: { ...summary, system: names.get(summary.system) ?? summary.system },
    }));
    const renamed = (found: Finding): Finding => {
      const { file, ofSystem } = found.parameters;
      const named = file === path ? inFile(found, name) : found;
      return ofSystem === undefined ? named : inSystem(named, names.get(ofSystem) ?? ofSystem);
    };
    await feedPage(page, {
      findings: source.findings.map(renamed),
      loadTables: tables.map((table) => ({ ...table, system: names.get(table.system) ?? table.system })),
      batches: () => [{ windows }],
    });
    return [...names.values()];
  };
}

function freeName(page: PageData, system: string): string {
  let name = system;
  for (let copy = 2; page.has(name); copy++) name = `${system} (${copy})`;
  return name;
}
