import type {Writable} from 'node:stream';

export type Log = Record<'info' | 'warn' | 'error', (message: string, fields?: object) => void>;

/** One JSON object a line, so that no user's text can pass for a line of ours. */
export function jsonLog(stream: Writable): Log {
  const at =
    (level: string) =>
    (message: string, fields = {}): void =>
      void stream.write(`${JSON.stringify({time: new Date().toISOString(), level, message, ...fields})}\n`);
  return {info: at('info'), warn: at('warn'), error: at('error')};
}
