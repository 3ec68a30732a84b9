import { readFileSync, readdirSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { ROOT } from '../support/command';

const sources = new Map(
  ['apps', 'libs']
    .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name)))
    .filter((path) => /\.tsx?$/.test(path) && !/\.test\.tsx?$/.test(path))
    .map((path) => [path, readFileSync(join(ROOT, path), 'utf8')]),
);

const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.base.json'), ts.sys.readFile);
const aliases = config.compilerOptions.paths;

/** The source files that one imports, or exports from, for values or only for types. */
function importsOf(path) {
  return ts.preProcessFile(sources.get(path)).importedFiles.flatMap(({ fileName }) => {
    const target = fileName.startsWith('.') ? join(dirname(path), fileName) : aliases[fileName]?.[0];
    if (!target) return [];
    const stem = relative(ROOT, join(ROOT, target));
    return [stem, `${stem}.ts`, `${stem}.tsx`, `${stem}/index.ts`].filter((each) => sources.has(each));
  });
}

function findCircles(starts, successorsOf) {
  const circles = [];
  const finished = new Set();
  const visit = (node, trail) => {
    if (trail.includes(node)) {
      circles.push([...trail.slice(trail.indexOf(node)), node].join(' -> '));
    } else if (!finished.has(node)) {
      for (const next of new Set(successorsOf(node))) visit(next, [...trail, node]);
      finished.add(node);
    }
  };
  for (const start of starts) visit(start, []);
  return circles;
}

/** Flags in strings and templates. Comments may name them. */
function flagsIn(path, text) {
  const flags = [];
  const visit = (node) => {
    const isText = ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node);
    if (isText) flags.push(...(node.text.match(/(?<![\w-])--[a-z][a-z-]*/g) ?? []));
    ts.forEachChild(node, visit);
  };
  if (text.includes('--')) visit(ts.createSourceFile(path, text, ts.ScriptTarget.Latest));
  return flags;
}

test('the checks see a circle and a flag where there is one', () => {
  const graph = { a: ['b', 'd'], b: ['c', 'd'], c: ['b'], d: [] };
  expect(findCircles(['a'], (node) => graph[node])).toEqual(['b -> c -> b']);
  expect(flagsIn('a.ts', 'f(--left, `${a}; raise --lateness`, "or --order"); // --window')).toEqual([
    '--lateness',
    '--order',
  ]);
  expect(importsOf('libs/solver/src/solve.ts')).toEqual(
    expect.arrayContaining(['libs/model/src/index.ts', 'libs/solver/src/solution.ts']),
  );
});

test('no source files import each other in a circle', () => {
  expect(findCircles(sources.keys(), importsOf)).toEqual([]);
});

test('no library but wording names a flag', () => {
  const named = [...sources]
    .filter(([path]) => path.startsWith('libs/') && !path.startsWith('libs/wording/'))
    .flatMap(([path, text]) => flagsIn(path, text).map((flag) => `${path}: ${flag}`));
  expect(named).toEqual([]);
});
