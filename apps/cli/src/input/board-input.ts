/** Files onto the dashboard's board. */
import type { PageData, Feed } from '@kneepoint/page-data';
import type { ReadUpload } from '@kneepoint/dashboard';
import { withPrefix } from '@kneepoint/trace';
import type { WindowSummary } from '@kneepoint/windows';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { RECORDINGS } from '../installation';
import type { Settings } from '../settings/catalogue';
import { parsePattern, parseWindow } from '../settings/parsers';
import { WindowInput, type INPUT_SETTINGS } from './window-input';

type InputSettings = Settings<(typeof INPUT_SETTINGS)[number]>;

/** They last under two minutes each, so the usual window would give one or two points. */
const EXAMPLE_WINDOW = 5;

const EXAMPLES = [
  { system: 'postgres', tasks: /^postgres/, files: ['postgres-08.perf.txt.gz', 'postgres-28.perf.txt.gz'] },
  { system: 'timeshare', tasks: /^user-/, files: ['timeshare-12.perf.txt.gz'] },
  { system: 'shop', tasks: undefined, files: ['shop-08.otlp.jsonl.gz'] },
];

export function exampleInputs(settings: InputSettings): WindowInput[] {
  return EXAMPLES.flatMap(({ files, ...own }) =>
    files.map((file) => new WindowInput([join(RECORDINGS, file)], { ...settings, ...own, window: EXAMPLE_WINDOW })),
  );
}

export async function feedBoard(board: PageData, input: WindowInput): Promise<void> {
  for await (const summaries of input.windows()) await addAll(board, input, summaries);
}

async function addAll(board: PageData, feed: Feed, summaries: readonly WindowSummary[]): Promise<void> {
  for (const summary of summaries) {
    board.add(feed, summary);
    // The page is served from this same thread.
    await nextTurn();
  }
}

/** Nothing reaches the board unless the whole file can be read, and it never joins a system already there. */
export function uploadReader(board: PageData, settings: InputSettings): ReadUpload {
  return async ({ path, name, tasks, window }) => {
    const input = new WindowInput([path], {
      ...settings,
      system: name.replace(/(?:\.[a-z]\w*)+$/i, '') || name,
      tasks: tasks ? withPrefix('Tasks', () => parsePattern(tasks)) : settings.tasks,
      window: window ? withPrefix('Window', () => parseWindow(window)) : settings.window,
    });
    const windows: WindowSummary[] = [];
    for await (const summaries of input.windows()) for (const summary of summaries) windows.push(summary);

    const names = new Map<string, string>();
    for (const { system } of windows) {
      let free = system;
      for (let copy = 2; board.get(free); copy++) free = `${system} (${copy})`;
      names.set(system, free);
    }
    const feed = { notes: input.notes.map((note) => note.split(path).join(name)), caution: input.caution };
    await addAll(
      board,
      feed,
      windows.map((summary) => ({ ...summary, system: names.get(summary.system) ?? summary.system })),
    );
    return [...names.values()];
  };
}
