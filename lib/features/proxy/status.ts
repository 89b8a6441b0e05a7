// The proxy's own answers, in the shapes that Kubernetes clients read.
import type {ServerResponse} from 'node:http';
import {ApiError} from '../../kube/client/api-error.js';
import {messageOf, UserError} from '../../util/errors.js';

export type Failure = {
  kind: 'Status';
  apiVersion: 'v1';
  metadata: object;
  status: 'Failure';
  code: number;
  reason: string | undefined;
  message: string;
  details?: object;
};

export function failure(
  code: number,
  reason: string | undefined,
  message: string,
  details?: object,
): Failure {
  return {kind: 'Status', apiVersion: 'v1', metadata: {}, status: 'Failure', message, reason, details, code};
}

/** Makes a client list again. */
export function expired(why: string): Failure {
  return failure(410, 'Expired', `${why}, so list again`);
}

/** Ends the request with this answer. */
export class Failed extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

export function failureOf(error: unknown): Failure {
  if (error instanceof Failed) return error.failure;
  if (error instanceof ApiError) return failure(error.status, error.reason, error.message, error.details);
  if (error instanceof UserError)
    return failure(503, 'ServiceUnavailable', [error.message, error.fix].filter(Boolean).join('; '));
  return failure(500, 'InternalError', `kubectl capsule proxy failed: ${messageOf(error)}`);
}

export function sendFailure(response: ServerResponse, status: Failure): void {
  // A cut connection is the only way left to say that the body is not whole.
  if (response.headersSent) return void response.destroy();
  response.writeHead(status.code, {'content-type': 'application/json'}).end(JSON.stringify(status));
}

/** kubectl and Helm print it on stderr. `text` holds only ASCII. */
export function addWarning(response: ServerResponse, text: string): void {
  response.appendHeader('warning', `299 - ${JSON.stringify(text)}`);
}
