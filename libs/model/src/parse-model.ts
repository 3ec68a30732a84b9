import type * as z from 'zod';
import { reported, type Finding, type Reported } from '@kneepoint/wording';
import { checkNetwork, type Network } from './check-network';
import { objectOf, oneOf } from './fields';
import { checkFlowSizes } from './flow';
import { ModelError, type Path } from './model-error';
import { networkSchema, type Model } from './network-model';
import { specialSchemas, type SpecialModel, type SpecialType } from './special-models';

export type AnyModel = Model | SpecialModel;

export type ParsedModel = (Network | { model: SpecialModel; workloads?: undefined }) & Reported;

const types = ['network', ...(Object.keys(specialSchemas) as SpecialType[])] as const;
const typeSchema = objectOf({ type: oneOf(types).optional() }).loose();

/** Checks a model as users write it, and throws a ModelError that names the field at fault. */
export function parseModel(given: unknown): ParsedModel {
  const { type = 'network' } = validate(typeSchema, given);
  const input = withoutSchema(given as object);
  if (type !== 'network') return { model: validate<SpecialModel>(specialSchemas[type], input), ...reported([]) };
  checkFlowSizes(input);
  return completed(validate(networkSchema, input));
}

/**
 * For a network that a program made from one already parsed, so that each field is known to be in range. The schema
 * would cost more than solving it. The checks that span fields still run.
 */
export function trustedNetwork(model: Model): Network & Reported {
  const stations = model.stations.map((station) => Object.assign({}, station));
  return completed(Object.assign({}, model, { stations }));
}

function completed(model: Model): Network & Reported {
  const findings: Finding[] = [];
  const { workloads } = checkNetwork(model, findings);
  return Object.assign({ model, workloads }, reported(findings));
}

/** For what works only on networks; `purpose` completes "only a network can be ...". */
export function parseNetwork(input: unknown, purpose: string): Network & Reported {
  const parsed = parseModel(input);
  if (parsed.workloads) return parsed;
  throw new ModelError(['type'], `is "${parsed.model.type}", and only a network can be ${purpose}`);
}

/** `$schema` is for editors. */
function withoutSchema(model: object): object {
  return '$schema' in model ? Object.fromEntries(Object.entries(model).filter(([key]) => key !== '$schema')) : model;
}

function validate<Output>(schema: z.ZodType<Output>, input: unknown): Output {
  const parsed = schema.safeParse(input);
  if (parsed.success) return parsed.data;
  const { issues } = parsed.error;
  // A misspelt field also leaves the right one missing, and the misspelling is the more useful news.
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  throw new ModelError((issue?.path ?? []) as Path, issue?.message ?? 'is not a model');
}
