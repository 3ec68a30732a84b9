import { modelJsonSchema } from '@kneepoint/model';
import { InputError } from '@kneepoint/trace';
import { quote } from '@kneepoint/wording';
import type { Command } from 'commander';
import { print } from '../output/terminal';
import { configurationJsonSchema } from '../settings/configuration-file';
import { defineCommand } from '../settings/define-command';

const SCHEMAS = new Map([
  ['model', modelJsonSchema],
  ['configuration', configurationJsonSchema],
]);

export function addSchemaCommand(program: Command): void {
  defineCommand(program, {
    usage: 'schema <model|configuration>',
    description: 'print the JSON Schema of a model file or a configuration file',
    example: 'schema model > model.schema.json',
    settings: [],
    async run([name = '']) {
      const schemaOf = SCHEMAS.get(name);
      if (!schemaOf) throw new InputError(`the schemas are model and configuration, not ${quote(name)}`);
      await print([JSON.stringify(schemaOf(), null, 2)]);
    },
  });
}
