/** A word for the table. A missed target also fails the command. */
export function judge(isMet: boolean): string {
  if (!isMet) process.exitCode = 1;
  return isMet ? 'met' : 'MISSED';
}
