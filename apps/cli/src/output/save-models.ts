import type { MemoryOptions } from '@kneepoint/estimation';
import { ModelError, type AnyModel } from '@kneepoint/model';
import { writeJmva } from '@kneepoint/model-files';
import { modelFileOf } from '@kneepoint/prediction';
import { InputError } from '@kneepoint/trace';
import { fitSystem, type SystemState } from '@kneepoint/tracking';
import { isDoubt, quote, warningOf } from '@kneepoint/wording';
import { save } from './files';
import { inform, warn } from './terminal';

const PLACEHOLDER = '{system}';

/** One model a system, fitted to its recent windows together, which is far steadier than any one of them. */
export async function saveModels(
  pattern: string,
  states: ReadonlyMap<string, SystemState>,
  options: MemoryOptions,
): Promise<void> {
  if (states.size > 1 && !pattern.includes(PLACEHOLDER)) {
    throw new InputError(
      `--save-model needs ${PLACEHOLDER} in its file name, since the trace has ${states.size} systems`,
    );
  }
  const failures: string[] = [];
  for (const [system, state] of states) {
    const { fit, findings, notes } = fitSystem([state], options);
    if (!fit) {
      failures.push(`no model of ${quote(system)} was saved. ${notes[0]?.text ?? ''}`);
      continue;
    }
    // Dots are encoded too, so that no system's name can lead out of the folder.
    const path = pattern.replaceAll(PLACEHOLDER, encodeURIComponent(system).replace(/^\./, '%2E'));
    const written = write(modelFileOf(fit), path);
    if ('problem' in written) {
      failures.push(`no model of ${quote(system)} was saved, since its ${written.problem}. Save it as JSON.`);
      continue;
    }
    await save(path, written.text);
    for (const warning of written.warnings) warn(`${path}: ${warning}`);
    for (const doubt of findings.filter(isDoubt)) warn(`${path}: ${warningOf(doubt)}`);
    inform(`Saved the model of ${quote(system)} to ${path}.`);
  }
  if (failures.length > 0) throw new InputError(failures.join(' '));
}

/** In the format that the file's name asks for. */
function write(model: AnyModel, path: string): { text: string; warnings: string[] } | { problem: string } {
  if (!/\.jmva$/i.test(path)) return { text: `${JSON.stringify(model, null, 2)}\n`, warnings: [] };
  try {
    return writeJmva(model);
  } catch (error) {
    if (error instanceof ModelError) return { problem: `${error.path.join('.')} ${error.problem}` };
    throw error;
  }
}
