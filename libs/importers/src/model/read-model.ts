import { ModelError, parseModel, type AnyModel } from '@kneepoint/model';
import { InputError } from '@kneepoint/trace';
import { readJsonFile } from '../text/read-json';

export interface ModelFile {
  model: AnyModel;
  warnings: string[];
  /** Turns a ModelError, from whoever went on to use the model, into an InputError with the file and line. */
  locate(error: unknown): unknown;
}

/** `overrides` replace the file's own fields, or stand in for missing ones. */
export async function readModel(path: string, overrides: Record<string, unknown> = {}): Promise<ModelFile> {
  const file = await readJsonFile(path);
  const locate = (error: unknown): unknown =>
    error instanceof ModelError ? new InputError(`${file.placeOf(error.path)}: ${error.message}`) : error;
  const isObject = typeof file.value === 'object' && file.value !== null && !Array.isArray(file.value);
  try {
    const { model, warnings } = parseModel(isObject ? { ...(file.value as object), ...overrides } : file.value);
    return { model, warnings, locate };
  } catch (error) {
    throw locate(error);
  }
}
