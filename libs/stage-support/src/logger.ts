type Log = (message: string, fields?: Record<string, unknown>) => void;

export type Logger = Record<'info' | 'warn' | 'error', Log>;

/** One line of JSON a message. */
export function jsonLogger(stage: string, write: (line: string) => void): Logger {
  const at =
    (level: string): Log =>
    (message, fields) =>
      write(JSON.stringify({ time: new Date().toISOString(), level, stage, message, ...fields }));
  return { info: at('info'), warn: at('warn'), error: at('error') };
}
