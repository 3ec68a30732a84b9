import { jsonValuesOf, type Build } from '../build';
import { shapeOf, type Shape } from '../shape';
import { PERCENTILE_TARGET, exampleModel, tracesOf } from './inputs';

/** One of each type of model, and of each optional part of a network's solution. */
const MODELS = [
  'allen-central-server',
  'allen-terminals',
  'brandwajn-paging',
  'chen-swapping',
  'connection-pool',
  'general-open-network',
  'general-queue',
  'kleinrock-polling',
  'kleinrock-rush-hour',
  'kleinrock-scheduling',
  'mixed-classes',
  'moore-batch',
  'moore-demand-vector',
  'moore-envelope',
  'moore-stages',
];

/** The shape of what each command prints, by a name for the run. */
export async function observeResults(build: Build): Promise<Record<string, Shape>> {
  const shapes: Record<string, Shape> = {};
  const observe = async (name: string, commandArguments: string[], input = ''): Promise<void> => {
    shapes[name] = shapeOf(jsonValuesOf(await build.print(commandArguments, { input })));
  };
  for (const [name, { commandArguments, input }] of Object.entries(await tracesOf(build))) {
    await observe(`replay ${name}`, ['replay', ...commandArguments, '--json'], input);
    await observe(`predict ${name}`, ['predict', ...commandArguments, '--json'], input);
  }
  await observe('predict model', ['predict', exampleModel('classes.json'), ...PERCENTILE_TARGET, '--json']);
  for (const name of MODELS) {
    await observe(`solve ${name}`, ['solve', exampleModel(`${name}.json`), '--distributions', '--json']);
  }
  await observe('solve curve', ['solve', exampleModel('web-shop.json'), '--curve', '--json']);
  await observe('simulate', ['simulate', exampleModel('classes.json'), '--interactions', '100']);
  return shapes;
}

/** What a JSON Schema allows: a line for each type, constant and default of each property. */
export async function observeSchemas(build: Build): Promise<Record<string, string[]>> {
  const facts: Record<string, string[]> = {};
  for (const name of ['model', 'configuration']) {
    const schema = JSON.parse(await build.print(['schema', name])) as Schema;
    facts[name] = [...new Set(factsOf(schema, name))];
  }
  return facts;
}

interface Schema {
  type?: string | string[];
  const?: unknown;
  enum?: unknown[];
  default?: unknown;
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  items?: Schema;
  anyOf?: Schema[];
  oneOf?: Schema[];
}

function factsOf(schema: Schema, parent: string): string[] {
  const modelType = schema.properties?.type?.const;
  const path = typeof modelType === 'string' ? `${parent}(${modelType})` : parent;
  const { type = [], properties = {}, additionalProperties, items, anyOf = [], oneOf = [] } = schema;
  const values = schema.enum ?? ('const' in schema ? [schema.const] : []);
  return [
    ...[type].flat().map((each) => `${path} may be ${each}`),
    ...values.map((value) => `${path} may be ${JSON.stringify(value)}`),
    ...('default' in schema ? [`${path} defaults to ${JSON.stringify(schema.default)}`] : []),
    ...Object.entries(properties).flatMap(([name, property]) => factsOf(property, `${path}.${name}`)),
    ...(typeof additionalProperties === 'object' ? factsOf(additionalProperties, `${path}.*`) : []),
    ...(items ? factsOf(items, `${path}[]`) : []),
    ...[...anyOf, ...oneOf].flatMap((choice) => factsOf(choice, path)),
  ];
}
