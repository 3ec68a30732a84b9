const formats = new Map<string, Intl.NumberFormat>();

/** As `toLocaleString` gives it, which makes its format anew at every call, at fifty times the cost. */
export function withAtMost(value: number, most: number, digits: 'Significant' | 'Fraction'): string {
  const key = `${most} ${digits}`;
  const format = formats.get(key) ?? new Intl.NumberFormat('en-US', { [`maximum${digits}Digits`]: most });
  formats.set(key, format);
  return format.format(value);
}
