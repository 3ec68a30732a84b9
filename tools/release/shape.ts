import { typeOf } from './differences';

/** For each field, such as `stations[].servers`, the types seen there. `absent` is among them if it is optional. */
export type Shape = Record<string, string>;

export function shapeOf(values: unknown[], path = ''): Shape {
  const types = new Set(values.map((value) => (value === undefined ? 'absent' : typeOf(value))));
  const shape: Shape = { [path || '.']: [...types].sort().join(' ') };
  const items = values.filter((value): value is unknown[] => Array.isArray(value)).flat();
  if (items.length > 0) Object.assign(shape, shapeOf(items, `${path}[]`));
  const objects = values.filter((value): value is Record<string, unknown> => typeOf(value) === 'object');
  for (const name of new Set(objects.flatMap((object) => Object.keys(object)))) {
    const fields = objects.map((object) => object[name]);
    Object.assign(shape, shapeOf(fields, path ? `${path}.${name}` : name));
  }
  return shape;
}

/**
 * The fields that have gone, changed type or become optional. Null stands for any unknown figure, so it may come and
 * go, as long as the released type is still seen.
 */
export function breaksOf(released: Shape, today: Shape): string[] {
  return Object.entries(released).flatMap(([field, before]) => {
    const now = today[field];
    if (now === undefined) return [`${field} is missing`];
    const isNewlyOptional = now.includes('absent') && !before.includes('absent');
    const hasChanged = typesIn(before) !== '' && typesIn(before) !== typesIn(now);
    return isNewlyOptional || hasChanged ? [`${field} was ${before}, and is ${now}`] : [];
  });
}

function typesIn(types: string): string {
  return types.replace(/absent|null| /g, '');
}
