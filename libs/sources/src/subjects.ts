/** What `predict` and `size` are asked about: each system of some traces, or a model file. */
import { extentOf } from '@kneepoint/estimation';
import { ImportLog, refuseRepeats, separateTraces } from '@kneepoint/formats';
import { parseNetwork } from '@kneepoint/model';
import { isModelFile, readModel } from '@kneepoint/model-files';
import { Pipeline, type Sink, type Source, type WindowOutput } from '@kneepoint/pipeline';
import { loadVectors } from '@kneepoint/planning';
import { applyScenario } from '@kneepoint/prediction';
import { FEWEST_INTERACTIONS } from '@kneepoint/priors';
import type { CurveOptions, LoadTable } from '@kneepoint/scalability';
import { SpellingsBySystem } from '@kneepoint/spans';
import { DEFAULT_SYSTEM, InputError } from '@kneepoint/trace';
import { besideSource, fitSystem, type SystemState, type TrackingOptions } from '@kneepoint/tracking';
import type { WindowSummary } from '@kneepoint/windows';
import { LOAD_TEST_PROBLEMS, READING_PROBLEMS, notesOf } from '@kneepoint/wording';
import { curveSubjects } from './curve-subjects';
import type { SourceOptions } from './event-windows';
import { fileSource } from './files';
import type { SourceListener } from './listener';
import { refuseLoss } from './loss';
import type { Subject } from './subject';
import { MOST_USERS, WholeTraces } from './whole-traces';

const FRAGMENTS_TO_TELL = 3;

/** One system in one trace. */
interface Followed {
  state: SystemState;
  whole: WindowSummary;
}

export type SubjectSettings = SourceOptions & CurveOptions & { together?: boolean | undefined };

export async function readSubjects(
  paths: readonly string[],
  settings: SubjectSettings,
  options: TrackingOptions,
  listenerFor: (files: readonly string[]) => SourceListener = () => ({}),
  open: typeof fileSource = fileSource,
): Promise<Subject[]> {
  refuseRepeats(paths);
  for (const path of paths) {
    if (!(await isModelFile(path))) continue;
    if (paths.length > 1) throw new InputError(`${path}: is a model, and must be the only file`);
    return [await modelSubject(path, settings)];
  }

  const log = new ImportLog(listenerFor([]));
  const traces = settings.together || paths.length === 0 ? [paths] : await separateTraces(paths, settings, log);
  const systems = new Map<string, Followed[]>();
  const sourceFindings = [...log.findings];
  const tables: LoadTable[] = [];
  const spellings = new SpellingsBySystem();
  for (const files of traces) {
    const source = open(
      files,
      { ...settings, spellings, mostUsers: MOST_USERS, takesLoadTables: true },
      listenerFor(files),
    );
    for (const followed of await follow(source, options)) {
      const { system, responses } = followed.whole;
      if (responses.count === 0 && traces.length > 1) {
        throw new InputError(`${files.join(', ')}: ${READING_PROBLEMS.noInteractionsApart()}`);
      }
      systems.set(system, [...(systems.get(system) ?? []), followed]);
    }
    sourceFindings.push(...source.findings);
    tables.push(...(source.loadTables ?? []));
    refuseFragments(systems, traces.length);
  }
  if (tables.length > 0) {
    const hasStations = [...systems.values()].flat().some(({ whole }) => whole.stations.length > 0);
    if (hasStations) throw new InputError(LOAD_TEST_PROBLEMS.tableBesideTrace());
    return curveSubjects(tables, settings, sourceFindings);
  }
  return [...systems].map(([system, all]) => {
    const states = all.map(({ state }) => state);
    const { fitted, ofSource } = besideSource(system, fitSystem(states, options), sourceFindings);
    const last = all.at(-1);
    const users = last ? loadVectors(last.whole, fitted.traits) : [];
    return { system, fitted, users, secondsUntil: fitted.foresight.secondsUntil, sourceFindings: ofSource };
  });
}

/** Some exporters write a file for each request. Each would pass for a load, with nobody else to wait for. */
function refuseFragments(systems: ReadonlyMap<string, readonly Followed[]>, files: number): void {
  const read = [...systems.values()].flat();
  const isTooSmall = ({ whole }: Followed): boolean => extentOf(whole).interactions < FEWEST_INTERACTIONS.toModel;
  if (files < FRAGMENTS_TO_TELL || read.length < FRAGMENTS_TO_TELL || !read.every(isTooSmall)) return;
  throw new InputError(READING_PROBLEMS.fragments(files));
}

async function follow(source: Source, options: TrackingOptions): Promise<Followed[]> {
  const wholes = new WholeTraces();
  const latest = new Map<string, WindowOutput>();
  const sink: Sink = {
    write({ windows }) {
      wholes.add(windows.map(({ summary }) => summary));
      for (const window of windows) latest.set(window.summary.system, window);
    },
  };
  // A search for the target in every window would be wasted, since only the last answer is given.
  const pipeline = new Pipeline([sink], { ...options, target: undefined });
  // So would a curve through this one trace's loads.
  await pipeline.run({ findings: [], batches: () => source.batches() });
  refuseLoss(source.findings);
  return wholes.merged.flatMap((whole) => {
    const last = latest.get(whole.system);
    return last ? { state: last.state, whole } : [];
  });
}

async function modelSubject(path: string, { system = DEFAULT_SYSTEM, servers }: SubjectSettings): Promise<Subject> {
  const file = await readModel(path);
  try {
    const { model } = parseNetwork(file.model, 'predicted; use solve for the others');
    const { findings } = file;
    const fitted = {
      fit: applyScenario({ model }, { servers }),
      findings,
      notes: notesOf(findings),
      periods: [],
      seen: null,
    };
    return { system, fitted, users: [], secondsUntil: null, sourceFindings: [] };
  } catch (error) {
    throw file.locate(error);
  }
}
