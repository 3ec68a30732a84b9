/** Whether a row's request failed, from its cell in a column of each kind. Nothing if the cell does not say. */

const GOOD = /^(?:ok|okay|success(?:ful)?|succeeded|pass(?:ed)?)$/i;
const BAD = /^(?:ko|err(?:or)?|fail(?:ed|ure)?|time[ _-]?out|timed[ _-]?out|non http response code.*)$/i;

/** An HTTP status, or a word. A 4xx is the server working, and the caller's mistake. */
export function failureByStatus(cell: string): boolean | undefined {
  const [, family] = /^([1-5])(?:\d\d|xx)(?:$|[ .,])/i.exec(cell) ?? [];
  return family === undefined ? failureByWord(cell) : family === '5';
}

/** How load generators and proxies write that no response came. To gRPC and to shells, 0 is success. */
export function isNoResponse(cell: string): boolean {
  return /^(?:0+|-1)$/.test(cell);
}

export function failureBySuccess(cell: string): boolean | undefined {
  if (/^(?:true|t|yes|y|1)$/i.test(cell)) return false;
  return /^(?:false|f|no|n|0)$/i.test(cell) ? true : failureByWord(cell);
}

function failureByWord(cell: string): boolean | undefined {
  if (cell === '' || cell === '-' || GOOD.test(cell)) return false;
  return BAD.test(cell) ? true : undefined;
}
