/** What `predict` is asked about: each system of some traces, or a model file. */
import { notesAbout } from '@kneepoint/analysis';
import { refuseRepeats } from '@kneepoint/formats';
import { parseNetwork } from '@kneepoint/model';
import { isModelFile, readModel } from '@kneepoint/model-files';
import { loadVectors, type FittedSystem, type UserLoad } from '@kneepoint/planning';
import { applyScenario } from '@kneepoint/prediction';
import { DEFAULT_SYSTEM, InputError } from '@kneepoint/trace';
import { Fleet, fitSystem, type SystemState, type TrackingOptions } from '@kneepoint/tracking';
import type { WindowSummary } from '@kneepoint/windows';
import type { Settings } from '../settings/catalogue';
import { MOST_USERS, WholeTraces } from './whole-traces';
import { WindowInput, type INPUT_SETTINGS } from './window-input';

export interface Subject {
  system: string;
  basis: FittedSystem;
  /** These two are of the system's last trace. */
  users: UserLoad[];
  secondsUntil: number | null;
  importNotes: string[];
  caution?: string | undefined;
}

interface Followed {
  fleet: Fleet;
  wholes: WholeTraces;
  /** Each system's latest `secondsUntil`. */
  foreseen: Map<string, number | null>;
}

type SubjectSettings = Settings<(typeof INPUT_SETTINGS)[number] | 'together'>;

export async function readSubjects(
  paths: readonly string[],
  settings: SubjectSettings,
  options: TrackingOptions,
): Promise<Subject[]> {
  refuseRepeats(paths);
  for (const path of paths) {
    if (!(await isModelFile(path))) continue;
    if (paths.length > 1) throw new InputError(`${path}: is a model, and must be the only file`);
    return [await modelSubject(path, settings)];
  }

  const systems = new Map<string, { tracks: SystemState[]; whole: WindowSummary; secondsUntil: number | null }>();
  const inputs = (settings.together ? [paths] : paths.map((path) => [path])).map(
    (files) => new WindowInput(files, settings, { mostUsers: MOST_USERS }),
  );
  for (const input of inputs) {
    const { fleet, wholes, foreseen } = await follow(input, options);
    const tracks = fleet.tracks();
    for (const whole of wholes.merged) {
      const [{ system }, track] = [whole, tracks.get(whole.system)];
      const all = [...(systems.get(system)?.tracks ?? []), ...(track ? [track] : [])];
      if (whole.responses.count === 0 && inputs.length > 1) {
        throw new InputError(
          `${paths[inputs.indexOf(input)] ?? ''}: has no interactions; if these files are parts of one trace, give --together`,
        );
      }
      systems.set(system, { tracks: all, whole, secondsUntil: foreseen.get(system) ?? null });
    }
  }
  const [importNotes, caution] = [inputs.flatMap(({ notes }) => notes), inputs.find((input) => input.caution)?.caution];
  return [...systems].map(([system, { tracks, whole, secondsUntil }]) => {
    const basis = fitSystem(tracks, options);
    return { system, basis, users: loadVectors(whole, basis.traits), secondsUntil, importNotes, caution };
  });
}

async function follow(input: WindowInput, options: TrackingOptions): Promise<Followed> {
  const fresh = (): Followed => ({
    fleet: new Fleet({ ...options, target: undefined }),
    wholes: new WholeTraces(),
    foreseen: new Map(),
  });
  let followed = fresh();
  const reading = input.digested(() => {
    const { fleet, wholes, foreseen } = (followed = fresh());
    return (summaries) => {
      wholes.add(summaries);
      for (const summary of summaries)
        foreseen.set(summary.system, fleet.add(summary)?.result.saturation.secondsUntil ?? null);
      return [];
    };
  });
  while (!(await reading.next()).done);
  if (input.loss) throw input.loss;
  return followed;
}

async function modelSubject(path: string, { system = DEFAULT_SYSTEM, servers }: SubjectSettings): Promise<Subject> {
  const file = await readModel(path);
  try {
    const fit = applyScenario(
      { model: parseNetwork(file.model, 'predicted; use solve for the others').model },
      { servers },
    );
    const basis = { fit, notes: notesAbout('aside', ...file.warnings), periods: [], seen: null };
    return { system, basis, users: [], secondsUntil: null, importNotes: [] };
  } catch (error) {
    throw file.locate(error);
  }
}
