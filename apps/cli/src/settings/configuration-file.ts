import { readJsonFile } from '@kneepoint/formats';
import { InputError } from '@kneepoint/trace';
import { quote } from '@kneepoint/wording';
import { existsSync } from 'node:fs';
import { catalogue, type Setting, type SettingName } from './catalogue';

export const DEFAULT_CONFIGURATION = 'kneepoint.config.json';

/** A setting's text, and where it came from for error messages. */
export interface Given {
  text: string;
  source: string;
}

/** One file serves every command, so a key that this command does not use is no error; an unknown one is. */
export async function readConfiguration(path: string | undefined): Promise<Map<string, Given>> {
  if (path === undefined && !existsSync(DEFAULT_CONFIGURATION)) return new Map();
  const file = await readJsonFile(path ?? DEFAULT_CONFIGURATION);
  if (typeof file.value !== 'object' || file.value === null || Array.isArray(file.value)) {
    throw new InputError(`${file.placeOf([])}: must be an object of settings, such as {"window": "60s"}`);
  }
  const settings = new Map<string, Given>();
  for (const [key, value] of Object.entries(file.value)) {
    if (key === '$schema') continue;
    const place = file.placeOf([key]);
    const name = key.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
    if (!Object.hasOwn(catalogue, name)) {
      throw new InputError(
        `${place}: unknown setting ${quote(key)}; the settings are ${Object.keys(catalogue).join(', ')}`,
      );
    }
    const { form }: Setting = catalogue[name as SettingName];
    if (value !== null) settings.set(name, { text: asText(value, form), source: `${place}: ${key}` });
  }
  return settings;
}

/** For editors. It checks the keys, and leaves each value's form to the setting's own parser. */
export function configurationJsonSchema(): object {
  const properties = Object.entries<Setting>(catalogue).flatMap(([name, { placeholder, help, fallback }]) => {
    const type = placeholder ? ['string', 'number', 'array', 'object', 'null'] : ['boolean', 'null'];
    const property = {
      description: help,
      type,
      ...(fallback && { default: placeholder ? fallback : fallback === 'true' }),
    };
    return [name, hyphenated(name)].map((key) => [key, property] as const);
  });
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'Kneepoint configuration',
    type: 'object',
    properties: { $schema: { type: 'string' }, ...Object.fromEntries(properties) },
    additionalProperties: false,
  };
}

export function hyphenated(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** Lists and objects are the file's way to write what a flag writes with commas. */
function asText(value: unknown, form: Setting['form']): string {
  if (form === 'json' && typeof value !== 'string') return JSON.stringify(value);
  if (Array.isArray(value)) return value.join(form === 'list' ? '\n' : ',');
  if (typeof value !== 'object' || value === null) return String(value);
  return Object.entries(value)
    .map(([name, count]) => `${name}=${String(count)}`)
    .join(',');
}
