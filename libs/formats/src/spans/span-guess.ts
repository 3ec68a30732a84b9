import { USUAL_PATIENCE, type SpanSystems } from '@kneepoint/spans';

/** The events given so far are wrong. The same files are to be read again, under the guess as it now stands. */
export class WrongGuess extends Error {}

/**
 * What is supposed of some files of spans, so that their events can be given before all have been read: that they are
 * nearly in order, and that their ids show no sampling. Only a caller that can start again may offer one.
 */
export class SpanGuess {
  isInOrder = true;
  /** Whether the reading under way depends on it. */
  isInUse = false;
  /** From a whole reading, where the ids did show sampling. */
  sampled: SpanSystems | undefined;

  constructor(readonly patience = USUAL_PATIENCE) {}

  giveUpOrder(): WrongGuess {
    this.isInOrder = false;
    this.isInUse = false;
    return new WrongGuess('the spans must be sorted');
  }

  learnSampling(systems: SpanSystems): WrongGuess {
    this.sampled = systems;
    return new WrongGuess('the spans are a sample');
  }
}
