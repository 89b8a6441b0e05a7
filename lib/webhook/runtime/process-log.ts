import {messageOf, UserError} from '../../util/errors.js';
import type {Log} from './log.js';

/** Logs the error that ends the process, and returns the exit code for it. */
export function logFatal(log: Log, error: unknown): number {
  if (error instanceof UserError) {
    log.error(error.message, {fix: error.fix});
    return error.exitCode;
  }
  log.error('internal error', {error: (error instanceof Error && error.stack) || messageOf(error)});
  return 2;
}

/** Logs what Node would print as plain text, which a collector of JSON lines may drop. */
export function logProcessEvents(log: Log): void {
  process
    .removeAllListeners('warning')
    .on('warning', ({name, message}) => log.warn('a warning from Node', {warning: `${name}: ${message}`}))
    .on('uncaughtException', error => process.exit(logFatal(log, error)));
}
