/** Names are far fewer than this, unless they hold ids. */
const MOST_REMEMBERED = 2000;
const LONGEST_REMEMBERED = 300;

/** A pure function of a text, worked out once for each text that keeps coming. Equal results then share their memory. */
export function remembered<Result extends string | boolean | object>(
  workOut: (text: string) => Result,
): (text: string) => Result {
  let results = new Map<string, Result>();
  return (text) => {
    if (text.length > LONGEST_REMEMBERED) return workOut(text);
    const known = results.get(text);
    if (known !== undefined) return known;
    if (results.size >= MOST_REMEMBERED) results = new Map();
    const result = workOut(text);
    results.set(text, result);
    return result;
  };
}
