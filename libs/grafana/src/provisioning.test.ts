import Ajv from 'ajv';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { provisioningFiles } from './index';

const root = resolve(import.meta.dirname, '../../..');
const corpus = process.env.KNEEPOINT_CORPUS;
const files = Object.entries(provisioningFiles());

test.each(files)('docker/grafana/%s is up to date (npm run grafana writes it)', (path, content) => {
  expect(readFileSync(resolve(root, 'docker/grafana', path), 'utf8')).toBe(content);
});

test.skipIf(!corpus).each(files.filter(([path]) => path.endsWith('.json')))(
  "%s is valid by Grafana's schema",
  (_, content) => {
    const schema = JSON.parse(readFileSync(resolve(root, corpus, 'public/grafana-dashboard.schema.json'), 'utf8'));
    const validate = new Ajv({ strict: false, logger: false }).compile(schema);
    expect(validate(JSON.parse(content)), JSON.stringify(validate.errors)).toBe(true);
    expect(validate({ ...JSON.parse(content), panels: 'none' })).toBe(false);
  },
);

test.each(files.filter(([path]) => path.endsWith('.json')))('%s links to the others in plain sight', (_, content) => {
  const { links, tags } = JSON.parse(content);
  expect(links).toMatchObject([{ type: 'dashboards', tags, asDropdown: false }]);
  expect(content).not.toContain('inControlsMenu');
});
