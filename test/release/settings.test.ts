/** The release's flags, variables and keys are not only listed in the help, but taken. */
import { EVENTS, jsonValuesOf } from '@kneepoint/release';
import { findFreePorts } from '@kneepoint/services';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { example, run, runJson, scratch } from '../support/command';
import { frozen, frozenPath } from './support';

const commands = frozen('commands.json');
const camelCase = (name) => name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
const variableOf = (name) => `KNEEPOINT_${name.replaceAll('-', '_').toUpperCase()}`;

const [idlePort, healthPort] = await findFreePorts(0, 0);

/** Every setting, as a user of the release may have written it, but with addresses at which nobody else listens. */
const configuration = {
  ...frozen('kneepoint.config.json'),
  brokers: [`127.0.0.1:${idlePort}`],
  influx: `http://127.0.0.1:${idlePort}/kneepoint`,
  healthPort,
};

function textOf(name) {
  const value = configuration[camelCase(name)];
  if (typeof value !== 'object' || Array.isArray(value)) return String(value);
  const pairs = Object.entries(value).map((pair) => pair.join('='));
  return pairs.join(',');
}

function flagsOf(command, names) {
  const { flags } = commands[command];
  return names.flatMap((name) => (flags[name].takesValue ? [`--${name}`, textOf(name)] : [`--${name}`]));
}

/** With these, each command stops at a missing file once it has read its settings, and so reaches no service. */
const OPERANDS = {
  replay: [],
  predict: ['absent.csv'],
  dashboard: [],
  solve: ['absent.json'],
  simulate: ['absent.json'],
  publish: ['absent.csv'],
  collect: [],
  ingest: [],
  predictor: [],
};

const settingsOf = (command) => Object.keys(commands[command].flags).filter((name) => name !== 'config');

describe.each(Object.keys(OPERANDS))('%s takes all its settings', (command) => {
  // The examples cannot be shown beside a live topic.
  const names = settingsOf(command).filter((name) => name !== 'examples');
  const fileOf = (keyOf) =>
    JSON.stringify(Object.fromEntries(names.map((name) => [keyOf(name), configuration[camelCase(name)]])));

  test.each([
    ['as flags', { flags: flagsOf(command, names) }],
    ['as variables', { variables: Object.fromEntries(names.map((name) => [variableOf(name), textOf(name)])) }],
    ['as keys', { files: { 'kneepoint.config.json': fileOf(camelCase) } }],
    ['as hyphenated keys', { files: { 'other.json': fileOf(String) }, flags: ['--config', 'other.json'] }],
  ])('%s', async (_, { flags = [], variables, files }) => {
    const { status, stderr } = await run([command, ...OPERANDS[command], ...flags], {
      variables,
      folder: scratch(files),
    });
    expect(stderr).toMatch(/^error: .*absent\.\w+/);
    expect(status).toBe(2);
  });
});

/** These take any text, so they are tested by their effects. */
const FREE_TEXT = [
  'save-model',
  'report',
  'output',
  'tls-ca',
  'tls-cert',
  'tls-key',
  'sasl-username',
  'sasl-password',
  'influx-token',
];

const commandOfSetting = new Map(
  Object.keys(OPERANDS).flatMap((command) => settingsOf(command).map((name) => [name, command])),
);

// An unknown variable is no error, so only a complaint about its value shows that one is read.
test.each([...commandOfSetting].filter(([name]) => !FREE_TEXT.includes(name)))(
  'the variable of --%s is read by %s',
  async (name, command) => {
    const stoppers = ['tls-ca', 'from-topic', 'live'].filter((each) => each !== name && commands[command].flags[each]);
    const variables = { [variableOf(name)]: name === 'tasks' ? '(' : ' ' };
    const { status, stderr } = await run([command, ...OPERANDS[command], ...flagsOf(command, stoppers)], { variables });
    expect(stderr).toContain(variableOf(name));
    expect(status).toBe(2);
  },
);

describe('variables that take any text', () => {
  test('name the files to write', async () => {
    const folder = scratch();
    const variables = { KNEEPOINT_SAVE_MODEL: 'model.json', KNEEPOINT_REPORT: 'report.html' };
    await runJson(['replay', EVENTS], { variables, folder });
    for (const file of Object.values(variables)) expect(existsSync(join(folder, file))).toBe(true);
  });

  test.each([
    [{ KNEEPOINT_CONFIG: 'absent.json' }, 'absent.json'],
    [{ KNEEPOINT_TLS_CA: 'absent.pem' }, 'absent.pem'],
    [{ KNEEPOINT_TLS_CERT: 'absent.pem', KNEEPOINT_TLS_KEY: EVENTS }, 'absent.pem'],
    [{ KNEEPOINT_TLS_CERT: EVENTS, KNEEPOINT_TLS_KEY: 'absent.pem' }, 'absent.pem'],
    [{ KNEEPOINT_SASL_USERNAME: 'reader' }, '--sasl-password'],
    [{ KNEEPOINT_SASL_PASSWORD: 'secret' }, '--sasl-username'],
  ])('%j is read', async (variables, complaint) => {
    const { status, stderr } = await run(['publish', 'absent.csv', '--brokers', textOf('brokers')], { variables });
    expect(stderr).toContain(complaint);
    expect(status).toBe(2);
  });

  test('give InfluxDB its token', async () => {
    const { address, requests } = await refusingServer();
    const variables = { KNEEPOINT_INFLUX_TOKEN: 'the-token' };
    const { status } = await run(['replay', EVENTS, '--influx', `http://${address}/kneepoint`], { variables });
    expect(status).toBe(1);
    expect(requests.join()).toContain('the-token');
  });
});

/** Notes each request's address and credentials. */
async function refusingServer() {
  const requests = [];
  const server = createServer(({ url, headers }, response) => {
    const credentials = (headers.authorization ?? '').replace(/^Basic (.*)/, (_, encoded) => atob(encoded));
    requests.push(`${url} ${credentials}`);
    response.writeHead(401, { connection: 'close' }).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return { address: `127.0.0.1:${server.address().port}`, requests };
}

test('a configuration file with every setting opens', async () => {
  const { status, stderr } = await run(['schema', 'model', '--config', frozenPath('kneepoint.config.json')]);
  expect(status, stderr).toBe(0);
  expect(Object.keys(configuration)).toEqual(expect.arrayContaining([...commandOfSetting.keys()].map(camelCase)));
});

test('a flag overrides a variable, which overrides a key', async () => {
  const folder = scratch({ 'kneepoint.config.json': '{"users": 10}' });
  const usersOf = async (flags, variables) =>
    (await runJson(['solve', example('models/web-shop.json'), ...flags], { folder, variables }))[0].users;
  expect(await usersOf([], {})).toBe(10);
  expect(await usersOf([], { KNEEPOINT_USERS: '20' })).toBe(20);
  expect(await usersOf(['--users', '30'], { KNEEPOINT_USERS: '20' })).toBe(30);
});

test('the defaults take effect', async () => {
  const windows = await runJson(['replay', EVENTS]);
  expect(windows.map(({ end }) => end)).toEqual([60, 120, 180]);
  expect(windows[0].trend.horizon).toBe(86_400);

  const simulate = async (...flags) => (await run(['simulate', example('models/web-shop.json'), ...flags])).stdout;
  const events = await simulate();
  expect(jsonValuesOf(events).filter(({ kind }) => kind === 'terminal')).toHaveLength(10_000);
  expect((await simulate('--seed', '1')) === events).toBe(true);
});

describe('exit codes', () => {
  const event = (end) => JSON.stringify({ job: 'a', station: 'terminal', kind: 'terminal', arrive: end - 1, end });

  test.each([
    [0, 'the version', ['--version']],
    [0, 'the short form of the version', ['-V']],
    [0, 'the short form of help', ['replay', '-h']],
    [0, 'the help command', ['help', 'replay']],
    [2, 'an unknown command', ['absent']],
    [2, 'an unknown flag', ['solve', example('models/web-shop.json'), '--absent']],
    [2, 'a missing operand', ['solve']],
    [2, 'a bad value', ['replay', EVENTS, '--window', 'soon']],
    [2, 'a missing file', ['replay', 'absent.csv']],
    [2, 'a file that is no model', ['solve', frozenPath('library.json')]],
    [2, 'a file that is no configuration', ['schema', 'model', '--config', frozenPath('library.json')]],
    [2, 'a trace that is largely malformed', ['replay', '-'], [event(1), '{', event(3), '{'].join('\n')],
  ])('%i for %s', async (status, _, commandArguments, input = '') => {
    expect(await run(commandArguments, { input })).toMatchObject({ status });
  });

  test('1 for a service that cannot be reached, with a stack trace if asked for', async () => {
    const { status, stderr } = await run(['replay', EVENTS, '--influx', configuration.influx], {
      variables: { KNEEPOINT_DEBUG: '1' },
    });
    expect(stderr).toMatch(/^\s+at /m);
    expect(status).toBe(1);
  });
});
