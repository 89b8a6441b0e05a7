// Tells which of its four kinds of input `explain-deny` was given.
import {decodeText} from '../../compiler/source/decode.js';
import {type KindInfo, kindNamed} from '../../kube/core/kinds.js';
import {CannotTell} from '../../util/errors.js';
import type {Io} from '../../util/io.js';
import {nearest} from '../../util/spelling.js';
import {type PastedError, readError} from './pasted/read.js';

export type ExplainFlags = {filename?: string[]; tenants?: string[]; subresource?: string; local?: boolean};

export type ExplainInput =
  | {form: 'manifests' | 'access'}
  /** With no text, it comes on standard input. */
  | {form: 'error'; text?: string}
  | {form: 'workload'; type: KindInfo; name: string};

const verbs =
  'get list watch create update patch delete deletecollection bind escalate impersonate use approve sign *'.split(
    ' ',
  );
const workloadKinds = /^(Deployment|ReplicaSet|StatefulSet|DaemonSet|Job|CronJob|ReplicationController)$/;
const ways =
  'give -f FILE, an error, a workload such as deploy/api, or a verb and a resource such as "create pods"';

/** Far more than any error, with the patch that kubectl prints before it. */
const mostBytes = 4 * 2 ** 20;

export function parseExplainInput(words: string[], flags: ExplainFlags, stdin: Io['stdin']): ExplainInput {
  const input = formOf(words, flags, stdin);
  if (flags.local && input.form !== 'error')
    throw new CannotTell(
      '--local applies only to an error',
      'to judge manifests with no cluster, use "kubectl capsule check"',
    );
  if (flags.subresource && input.form !== 'access')
    throw new CannotTell('--subresource applies only to a verb and a resource', 'leave it out');
  const isPiped = flags.filename?.includes('-') || (input.form === 'error' && input.text === undefined);
  if (isPiped && flags.tenants?.includes('-'))
    throw new CannotTell('only one input can come from standard input', 'put the other in a file');
  return input;
}

function formOf(words: string[], {filename}: ExplainFlags, stdin: Io['stdin']): ExplainInput {
  const [first = '', second] = words;
  if (filename && words.length > 0)
    throw new CannotTell(`-f and "${first}" are two questions`, 'ask one at a time');
  if (filename) return {form: 'manifests'};
  if (words.length === 0 && stdin.isTTY) throw new CannotTell('there is nothing to explain', ways);
  if (words.length === 0 || words.join() === '-') return {form: 'error'};
  if (words.length > 3 || words.some(word => /\s/.test(word))) return {form: 'error', text: words.join(' ')};
  if (verbs.includes(first)) {
    if (!second) throw new CannotTell(`${first} what?`, `add a resource: ${first} pods`);
    return {form: 'access'};
  }

  const [word = '', name, ...more] = [...first.split('/'), ...words.slice(1)];
  const type = kindNamed(word);
  if (type && !workloadKinds.test(type.kind))
    throw new CannotTell(
      `a ${type.kind} makes no Pods, and one that was refused is not on the cluster`,
      'give its manifest with -f, or the error',
    );
  if (type && name && more.length === 0) return {form: 'workload', type, name};
  if (type) throw new CannotTell(`which ${type.kind}?`, `name one: ${word}/NAME`);
  const near = second && nearest(first, verbs);
  const fix = /\.(ya?ml|json)$/i.test(first) ? `write -f ${first}` : near ? `did you mean "${near}"?` : ways;
  throw new CannotTell(`"${first}" is neither a verb, a workload nor an error`, fix);
}

export async function readPasted(given: string | undefined, stdin: Io['stdin']): Promise<PastedError> {
  const text = given ?? (await textOf(stdin));
  const error = readError(text);
  if (error.denials.length > 0) return error;
  if (text.trim() === '')
    throw new CannotTell('standard input is empty', 'kubectl prints errors to stderr, so pipe with 2>&1 |');
  if (/\bUnauthorized\b|You must be logged in/.test(text))
    throw new CannotTell(
      'this is no refusal of the request: the server did not accept the credentials',
      'log in again, or check the kubeconfig or token that the program uses',
    );
  throw new CannotTell(
    'found no refusal by RBAC, a policy, a quota, a LimitRange, Pod Security or a webhook in this text',
    /^apiVersion:/m.test(text)
      ? 'for a manifest, add -f -'
      : 'paste the whole error, or give the manifest with -f',
  );
}

async function textOf(stdin: Io['stdin']): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stdin) {
    chunks.push(Buffer.from(chunk));
    if ((size += chunks.at(-1)?.length ?? 0) > mostBytes)
      throw new CannotTell(
        `the input is larger than ${mostBytes / 2 ** 20} MiB`,
        'pipe only the lines with the error',
      );
  }
  const bytes = Buffer.concat(chunks);
  const text = decodeText(bytes, 'standard input');
  // The server's own words are ASCII, so a stray byte in a file name need not stop us.
  return typeof text === 'string' ? text : bytes.toString();
}
