import {UserError} from '../../util/errors.js';
import type {Status} from '../core/types.js';
import {gatewayText} from './failures.js';
import type {HttpMethod, Reply} from './transport.js';

/** An answer that is no success. A refused write is a "no"; with anything else we could not find out. */
export class ApiError extends UserError {
  readonly exitCode: 1 | 2;
  /** The HTTP status. */
  readonly status: number;
  /** Such as `NotFound`, `Forbidden`, `Conflict`, `AlreadyExists` or `Invalid`. */
  readonly reason: string | undefined;
  readonly details: Status['details'];
  readonly warnings: string[];

  constructor(method: HttpMethod, path: string, {status, body, warnings}: Reply) {
    const {message, reason, details}: Status = typeof body === 'object' && body ? body : {};
    const answered = `the cluster answered ${method} ${path} with status ${status}`;
    // A gateway in front of the API server answers in words of its own.
    super(
      message && typeof message === 'string'
        ? message
        : [answered, gatewayText(body)].filter(Boolean).join(': '),
    );
    this.exitCode = method !== 'GET' && status < 500 && status !== 429 ? 1 : 2;
    this.status = status;
    this.reason = reason;
    this.details = details;
    this.warnings = warnings;
  }
}

export function hasStatus(error: unknown, ...statuses: number[]): error is ApiError {
  return error instanceof ApiError && statuses.includes(error.status);
}

/** Undefined in place of an `ApiError` with one of these statuses: `await ignoreStatus([403, 404], cluster.get(…))`. */
export async function ignoreStatus<T>(statuses: number[], attempt: Promise<T>): Promise<T | undefined> {
  try {
    return await attempt;
  } catch (error) {
    if (hasStatus(error, ...statuses)) return undefined;
    throw error;
  }
}
