/** An `error` leaves no answer or undermines it, a `warning` casts doubt on it, and `info` leaves it standing. */
export type Severity = 'error' | 'warning' | 'info';

/** The figure that a finding casts doubt on. An `aside` leaves the means and the saturation point standing. */
export type Topic = 'load' | 'saturation' | 'fit' | 'data' | 'aside';

export interface Words {
  /** A few words with no full stop, for a table's cell or a verdict's caution. */
  brief: string;
  /** Both are whole sentences. */
  message: string;
  remedy: string;
}

export interface FindingDefinition<Parameters> {
  severity: Severity;
  /** Without it, an `info` is an aside, and anything else is about the data. */
  about?: Topic;
  /** How the remedy joins the message in the one line that `warnings` holds. Without it, that is the message alone. */
  remedyAs?: 'sentence' | 'clause';
  word(parameters: Parameters): Words;
}

/** Definitions by their codes. */
export type FindingDefinitions = Record<string, FindingDefinition<never>>;
