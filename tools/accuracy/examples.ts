import type { Model, SpecialModel, SpecialType } from '@kneepoint/solver';
import { readFileSync } from 'node:fs';

function read(name: string): unknown {
  return JSON.parse(readFileSync(new URL(`../../examples/models/${name}.json`, import.meta.url), 'utf8'));
}

export function network(name: string): Model {
  return read(name) as Model;
}

export function special<Type extends SpecialType>(type: Type, name: string): SpecialModel<Type> {
  return { ...(read(name) as SpecialModel<Type>), type };
}
