/** A figure from a paper. `exact` is from an independent high-precision solution, and is what tests hold to. */
export interface Figure {
  what: string;
  computed: number;
  exact: string;
  printed: string;
}

/** Where the paper agrees to the digits it gives, `printed` may be left out. */
export function figure(what: string, computed: number | null | undefined, exact: string, printed = 'agrees'): Figure {
  return { what, computed: computed ?? NaN, exact, printed };
}

/** The computed value, to as many decimals as the exact one has. */
export function digitsOf({ computed, exact }: Figure): string {
  return computed.toFixed(exact.split('.')[1]?.length ?? 0);
}
