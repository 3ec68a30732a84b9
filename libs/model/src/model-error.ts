/** A model that cannot be used. `path` leads to the field at fault, so a reader of files can name its line. */
export class ModelError extends Error {
  override name = 'ModelError';

  constructor(
    readonly path: readonly (string | number)[],
    readonly problem: string,
  ) {
    const place = path.map((step, index) => (typeof step === 'number' ? `[${step}]` : index ? `.${step}` : step));
    super(place.length > 0 ? `${place.join('')}: ${problem}` : problem);
  }
}
