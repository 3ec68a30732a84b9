import { messageOf } from '@kneepoint/wording';
import { CommanderError } from 'commander';
import { setFlagsFromString } from 'node:v8';
import { BAD_INPUT, OTHER_FAILURE, exitStatusOf } from './exit-status';
import { inform } from './output/terminal';
import { createProgram } from './program';

// Events live for one batch. If a collection happens to find a batch in use, V8 takes all later ones for long-lived,
// and their garbage then swells the heap by a third.
setFlagsFromString('--no-allocation-site-pretenuring');

// Most objects last for one window. V8 would forget their shapes between windows, and with them the code made for them.
setFlagsFromString('--retain-maps-for-n-gc=1000');

// Each window's analysis is hundreds of small maps and filters. Inlining them keeps the optimiser so busy that the code
// which runs for every event waits its turn. The predictor does nothing but that analysis, and gains by it.
if (process.argv[2] !== 'predictor') setFlagsFromString('--no-turbo-inline-array-builtins');

// A reader such as `head` has seen all it wants.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') inform(`error: cannot write the output: ${error.message}`);
  process.exit(error.code === 'EPIPE' ? process.exitCode : OTHER_FAILURE);
});

// Losing the warnings' reader is no reason to lose the results.
process.stderr.on('error', () => undefined);

// All is written by now, and freeing a large heap piece by piece would only keep the user waiting.
process.on('beforeExit', () => process.exit());

createProgram()
  .parseAsync()
  .catch((error: unknown) => {
    if (error instanceof CommanderError) {
      // Commander has already printed its message, or the help that was asked for.
      process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
      return;
    }
    inform(`error: ${messageOf(error)}`);
    if (process.env.KNEEPOINT_DEBUG && error instanceof Error) process.stderr.write(`${error.stack ?? ''}\n`);
    process.exitCode = exitStatusOf(error);
  });
