const RELATIVE_TOLERANCE = 1e-9;

export interface Difference {
  /** With indexes left out, such as `stations[].demand`, so that like differences can be counted together. */
  field: string;
  /** With them, such as `stations[2].demand`. */
  place: string;
  kind: 'missing' | 'type' | 'number' | 'value' | 'length';
  released: unknown;
  today: unknown;
  /** Of a number, as a share of the larger. */
  gap: number;
}

export function typeOf(value: unknown): string {
  if (value === null) return 'null';
  return Array.isArray(value) ? 'array' : typeof value;
}

/** Where today's value departs from the release's. A field that only today has is no difference. */
export function differencesOf(released: unknown, today: unknown, place = ''): Difference[] {
  const difference = (kind: Difference['kind'], gap = 0): Difference => {
    return { field: place.replace(/\[\d+]/g, '[]'), place, kind, released, today, gap };
  };
  if (today === undefined) return released === undefined ? [] : [difference('missing')];
  if (typeOf(released) !== typeOf(today)) return [difference('type')];
  if (Array.isArray(released) && Array.isArray(today)) {
    const shared = released.slice(0, today.length);
    const inside = shared.flatMap((item, index) => differencesOf(item, today[index], `${place}[${index}]`));
    if (released.length === today.length) return inside;
    return [{ ...difference('length'), released: released.length, today: today.length }, ...inside];
  }
  if (typeof released === 'object' && released !== null) {
    const fields = new Map(Object.entries(today as object));
    return Object.entries(released).flatMap(([name, value]) =>
      differencesOf(value, fields.get(name), place ? `${place}.${name}` : name),
    );
  }
  if (released === today) return [];
  if (typeof released !== 'number' || typeof today !== 'number') return [difference('value')];
  const gap = Math.abs(released - today) / Math.max(Math.abs(released), Math.abs(today));
  return gap <= RELATIVE_TOLERANCE ? [] : [difference('number', gap)];
}
