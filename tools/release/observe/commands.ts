import type { Build } from '../build';

export interface Flag {
  takesValue: boolean;
  /** Only where it is a value, not a description. */
  default?: string | undefined;
}

export interface Usage {
  operands: string;
  flags: Record<string, Flag>;
}

/** Each command's operands and flags, as its help gives them. */
export async function observeCommands(build: Build): Promise<Record<string, Usage>> {
  const help = await build.print(['--help']);
  const names = help.match(/(?<=^ {2})[a-z]+(?= \[options])/gm) ?? [];
  const commands: Record<string, Usage> = {};
  for (const name of names) commands[name] = usageOf(await build.print([name, '--help']));
  return commands;
}

function usageOf(help: string): Usage {
  const flags: Record<string, Flag> = {};
  const unwrapped = help.replace(/\n {4,}/g, ' ');
  for (const [line, name = '', placeholder] of unwrapped.matchAll(/^ {2}(?:-\w, )?--([\w-]+)( <)?.*/gm)) {
    if (name === 'help') continue;
    flags[name] = { takesValue: Boolean(placeholder), default: /\(default: ([^\s,)]+)[,)]/.exec(line)?.[1] };
  }
  const operands = /^Usage: .*\[options] ?(.*)/.exec(help)?.[1] ?? '';
  // An operand's name is only help, but its brackets and dots say how many there may be.
  return { operands: operands.replace(/[\w|-]+/g, 'operand'), flags };
}
