import { analyzeWindow } from '@kneepoint/estimation';
import { describeFileError } from '@kneepoint/importers';
import { InputError, quote } from '@kneepoint/trace';
import type { WindowSummary } from '@kneepoint/windows';
import { statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { inform, warn } from '../output/terminal';
import { WholeTraces } from './whole-traces';

const PLACEHOLDER = '{system}';

/** Fits one model a system to the merge of all its windows, which is far steadier than any one of them. */
export class ModelSaver {
  private readonly traces = new WholeTraces();

  constructor(
    private readonly path: string,
    inputs: readonly string[],
  ) {
    const identity = identityOf(path);
    if (identity && inputs.some((input) => identityOf(input) === identity)) {
      throw new InputError(`--save-model would overwrite the trace ${path}`);
    }
  }

  add(summaries: readonly WindowSummary[]): void {
    this.traces.add(summaries);
  }

  async save(): Promise<void> {
    const { merged } = this.traces;
    if (merged.length > 1 && !this.path.includes(PLACEHOLDER)) {
      throw new InputError(
        `--save-model needs ${PLACEHOLDER} in its file name, since the trace has ${merged.length} systems`,
      );
    }
    const failures: string[] = [];
    for (const { summary, windows } of merged) {
      const { system } = summary;
      const { model, result } = analyzeWindow(summary);
      if (!model) {
        failures.push(`no model of ${quote(system)} was saved. ${result.warnings[0] ?? ''}`);
        continue;
      }
      // Dots are encoded too, so that no system's name can lead out of the folder.
      const path = this.path.replaceAll(PLACEHOLDER, encodeURIComponent(system).replace(/^\./, '%2E'));
      await writeFile(path, `${JSON.stringify(model, null, 2)}\n`).catch((error: unknown) => {
        throw describeFileError(error, path);
      });
      // A single window's warnings have been shown already.
      if (windows > 1) for (const warning of result.warnings) warn(`${path}: ${warning}`);
      inform(`Saved the model of ${quote(system)} to ${path}.`);
    }
    if (failures.length > 0) throw new InputError(failures.join(' '));
  }
}

function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path);
    return `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}
