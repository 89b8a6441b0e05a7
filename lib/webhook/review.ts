// The webhook as a function from an AdmissionReview to its answer, with no port and no cluster.
import type {KubeObject} from '../kube/core/object.js';
import {messageOf} from '../util/errors.js';
import {isRecord} from '../util/json.js';

export type ReviewUser = {username: string; groups?: string[]};

export type ReviewRequest = {
  uid: string;
  kind: {group: string; version: string; kind: string};
  resource: {group: string; version: string; resource: string};
  subResource?: string;
  name?: string;
  namespace?: string;
  operation: 'CREATE' | 'UPDATE';
  userInfo: ReviewUser;
  object: KubeObject;
  oldObject?: KubeObject | null;
  dryRun?: boolean;
};

export type Patch = {op: string; path: string; value?: unknown};

/** With no `refusal`, the request is admitted. */
export type HookResponse = {
  refusal?: {code: number; reason: string; message: string};
  patch?: Patch[];
  warnings?: string[];
};

/** The signal aborts when the API server is about to stop waiting. */
export type Hook = {
  review(request: ReviewRequest, signal: AbortSignal): HookResponse | Promise<HookResponse>;
  /** Whether a request is admitted when `review` fails. It mirrors the hook's `failurePolicy`. */
  failsOpen: boolean;
};

export type ReviewReply = {
  status: number;
  body: object;
  result: 'admitted' | 'refused' | 'failed' | 'malformed';
  error?: string;
};

export function forbid(message: string): HookResponse {
  return {refusal: {code: 403, reason: 'Forbidden', message}};
}

export async function answerReview(hook: Hook, text: string, signal: AbortSignal): Promise<ReviewReply> {
  const request = requestIn(text);
  if (typeof request === 'string')
    return {status: 400, body: {message: `not an AdmissionReview: ${request}`}, result: 'malformed'};

  try {
    const verdict = await untilAborted(hook.review(request, signal), signal);
    return {status: 200, body: reviewOf(request, verdict), result: verdict.refusal ? 'refused' : 'admitted'};
  } catch (cause) {
    const error = messageOf(cause);
    const message = `the request could not be judged: ${error}. Try again`;
    const verdict = hook.failsOpen ? {} : {refusal: {code: 503, reason: 'ServiceUnavailable', message}};
    return {status: 200, body: reviewOf(request, verdict), result: 'failed', error};
  }
}

function untilAborted<T>(work: T | Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    signal.addEventListener('abort', () => reject(new Error('it took too long')), {once: true});
    Promise.resolve(work).then(resolve, reject);
  });
}

/** The request, or what is wrong with it. */
function requestIn(text: string): ReviewRequest | string {
  let review: unknown;
  try {
    review = JSON.parse(text);
  } catch {
    return 'the body is not JSON';
  }
  if (
    !isRecord(review) ||
    review['apiVersion'] !== 'admission.k8s.io/v1' ||
    review['kind'] !== 'AdmissionReview'
  )
    return 'expected apiVersion admission.k8s.io/v1 and kind AdmissionReview';
  const {request} = review;
  if (!isRecord(request)) return 'request is missing';
  const {uid, kind, resource, operation, userInfo, object} = request;
  if (typeof uid !== 'string' || uid === '') return 'request.uid is missing';
  if (!isRecord(kind) || !isRecord(resource)) return 'request.kind or request.resource is missing';
  if (operation !== 'CREATE' && operation !== 'UPDATE') return 'request.operation must be CREATE or UPDATE';
  if (!isRecord(userInfo) || typeof userInfo['username'] !== 'string') return 'request.userInfo is missing';
  if (!isRecord(object) || !isRecord(object['metadata'])) return 'request.object is missing';
  return request as ReviewRequest;
}

function reviewOf({uid}: ReviewRequest, {refusal, patch = [], warnings = []}: HookResponse): object {
  const patched = !refusal && patch.length > 0;
  return {
    apiVersion: 'admission.k8s.io/v1',
    kind: 'AdmissionReview',
    response: {
      uid,
      allowed: !refusal,
      ...(refusal && {status: refusal}),
      ...(patched && {patchType: 'JSONPatch', patch: Buffer.from(JSON.stringify(patch)).toString('base64')}),
      ...(warnings.length > 0 && {warnings}),
    },
  };
}
