import { execFileSync } from 'node:child_process';
import type { Build } from '../build';

/** Prints a line for each name, and for each member of a class. */
const LIST = `
const names = Object.entries(library).flatMap(([name, value]) => {
  const descriptors = Object.entries(Object.getOwnPropertyDescriptors(value.prototype ?? {}));
  const members = descriptors.filter(([member]) => member !== 'constructor');
  return [
    name + ' ' + (Array.isArray(value) ? 'array' : typeof value),
    ...members.map(([member, { get }]) => name + '.' + member + (get ? ' getter' : ' method')),
  ];
});
console.log(JSON.stringify(names));`;

/** The names that a program finds at run time. It asks for the package by name, so `exports` is tested too. */
export function observeLibrary(build: Build): Record<'import' | 'require', string[]> {
  const list = (type: string, load: string): string[] => {
    const nodeArguments = ['--input-type', type, '--eval', load + LIST];
    return JSON.parse(execFileSync(process.execPath, nodeArguments, { cwd: build.folder }).toString()) as string[];
  };
  return {
    import: list('module', "import * as library from 'kneepoint';"),
    require: list('commonjs', "const library = require('kneepoint');"),
  };
}
