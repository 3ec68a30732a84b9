import type { CATALOGUE, Subject } from './catalogue';

export type Value = number | string | boolean;

/** What is known of one subject at one time. The catalogue defines its labels and values. */
export interface Reading {
  subject: Subject;
  labels: Record<string, string>;
  /** An unknown value is absent, and every number is finite. */
  values: Record<string, Value>;
  /** In seconds. */
  time: number;
}

export type LabelsOf<Of extends Subject> = Record<(typeof CATALOGUE)[Of]['labels'][number], string>;

export type ValuesOf<Of extends Subject> = Partial<Record<keyof (typeof CATALOGUE)[Of]['values'], Value | null>>;

/** Its types admit only the names in the catalogue. */
export function reading<Of extends Subject>(
  subject: Of,
  time: number,
  labels: LabelsOf<Of>,
  values: ValuesOf<Of>,
): Reading {
  const known: Record<string, Value> = {};
  const given: Record<string, Value | null | undefined> = values;
  for (const name in given) {
    const value = given[name];
    if (value === null || value === undefined) continue;
    if (typeof value !== 'number' || Number.isFinite(value)) known[name] = value;
  }
  return { subject, labels, values: known, time };
}
