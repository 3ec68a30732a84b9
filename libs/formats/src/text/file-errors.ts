import { InputError } from '@kneepoint/trace';
import { STANDARD_INPUT } from './stored-bytes';

const FILE_PROBLEMS = new Map([
  ['ENOENT', 'no such file or folder'],
  ['ENOTDIR', 'no such file or folder'],
  ['EISDIR', 'is a folder, not a file'],
  ['EACCES', 'permission denied'],
  ['EROFS', 'the file system is read-only'],
  ['ENAMETOOLONG', 'the name is too long'],
  ['Z_BUF_ERROR', 'the gzip stream is cut short'],
  ['Z_DATA_ERROR', 'the gzip stream is damaged'],
]);

export function displayName(path: string): string {
  return path === STANDARD_INPUT ? 'standard input' : path;
}

/** An InputError where the fault lies with the file; any other error as it is. */
export function describeFileError(error: unknown, path: string): unknown {
  const problem = error instanceof Error && FILE_PROBLEMS.get((error as NodeJS.ErrnoException).code ?? '');
  return problem ? new InputError(`${displayName(path)}: ${problem}`) : error;
}
