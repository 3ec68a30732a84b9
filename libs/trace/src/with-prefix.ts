import { InputError } from './input-error';

/** Runs `action`, and puts what it does not know, such as the file or the flag, in front of its InputError. */
export function withPrefix<Result>(prefix: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${prefix} ${error.message}`) : error;
  }
}
