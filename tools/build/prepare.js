/** npm's `prepare`, which it runs on many occasions. Plain JavaScript, so that doing nothing takes no time. */
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { cwd, env, execPath } from 'node:process';

function run(script) {
  execFileSync(execPath, ['--import', 'tsx', `tools/build/${script}`], { stdio: 'inherit' });
}

const isRunningTheCommand = env.npm_command === 'exec';
const isInstallingOwnDependencies = env.INIT_CWD === cwd() && ['ci', 'install'].includes(env.npm_command);

if (!isRunningTheCommand || !existsSync('dist/kneepoint.cjs')) run('bundles.ts');
// The library's types take many times as long as the bundles, so only a package gets them.
if (!isRunningTheCommand && !isInstallingOwnDependencies) run('declarations.ts');
