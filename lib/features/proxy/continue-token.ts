// Where a list across namespaces goes on. A token grants nothing: every page is read with the caller's rights.
import {isRecord} from '../../util/json.js';
import {Failed, failure} from './status.js';

export type Position = {
  /** The resourceVersion of the whole list. Empty for an API that has none, such as metrics. */
  version: string;
  namespace: string;
  /** The API server's own token, within that namespace. */
  within: string;
  /** Of the namespaces that have been read to their end. */
  digest: string;
};

const prefix = 'capsule.';

export function isOurToken(token: string | null): token is string {
  return token?.startsWith(prefix) ?? false;
}

export function encodeToken(position: Position): string {
  return prefix + Buffer.from(JSON.stringify(position)).toString('base64url');
}

export function decodeToken(token: string): Position {
  let position: unknown;
  try {
    position = JSON.parse(Buffer.from(token.slice(prefix.length), 'base64url').toString());
  } catch {
    // Reported below.
  }
  const fields = ['version', 'namespace', 'within', 'digest'];
  if (isOurToken(token) && isRecord(position) && fields.every(field => typeof position[field] === 'string'))
    return position as Position;
  throw new Failed(failure(400, 'BadRequest', 'the continue token is not from a list through this proxy'));
}
