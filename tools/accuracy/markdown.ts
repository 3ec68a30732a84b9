export function markdownTable(headings: string[], rows: (string | number)[][]): string {
  return [headings, headings.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

export function signedPercent(value: number, truth: number): string {
  const percent = 100 * (value / truth - 1);
  return `${percent < 0 ? '' : '+'}${percent.toFixed(1)}%`;
}
