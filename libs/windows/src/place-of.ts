/** The first place of `time` among `times`, which are in order. Stays come in order too, so it is `near` the last one's. */
export function placeOf(time: number, times: Float64Array, near: number): number {
  const last = times.length - 1;
  let low = near;
  let high = near;
  for (let step = 1; low > 0 && (times[low] ?? 0) >= time; step *= 2) low = Math.max(0, low - step);
  for (let step = 1; high < last && (times[high] ?? 0) < time; step *= 2) high = Math.min(last, high + step);
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((times[middle] ?? Infinity) < time) low = middle + 1;
    else high = middle;
  }
  return low;
}
