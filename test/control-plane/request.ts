// Bare requests to a control plane. They share no code with lib/kube/client, so that tests can check it with them.
import {Agent, request as httpsRequest} from 'node:https';

export type Identity = {user: string; groups?: string[]};

export type RequestOptions = {
  /** Sent as JSON, unless it is a string. */
  body?: unknown;
  /** Who to impersonate. Without it, the request is an administrator's. */
  as?: string | Identity;
  /** By default JSON, and for PATCH a merge patch. */
  contentType?: string;
  dryRun?: boolean;
  /** A token to send in place of the administrator's. */
  token?: string;
  headers?: Record<string, string>;
};

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- callers reach into objects of every kind
export type Reply = {status: number; body: any; warnings: string[]};

export type Requester = (method: string, path: string, options?: RequestOptions) => Promise<Reply>;

export function requester(server: string, ca: string, adminToken: string): Requester {
  const agent = new Agent({keepAlive: true, ca, timeout: 30_000});
  return (method, path, {body, as, contentType, dryRun, token = adminToken, headers} = {}) => {
    const url = new URL(server + path);
    if (dryRun) url.searchParams.set('dryRun', 'All');
    const identity = typeof as === 'string' ? {user: as} : as;
    const payload = body === undefined || typeof body === 'string' ? body : JSON.stringify(body);
    const allHeaders = {
      authorization: `Bearer ${token}`,
      ...(payload !== undefined && {
        'content-type': contentType ?? `application/${method === 'PATCH' ? 'merge-patch+json' : 'json'}`,
        'content-length': Buffer.byteLength(payload),
      }),
      ...(identity && {'impersonate-user': identity.user}),
      ...(identity?.groups?.length && {'impersonate-group': identity.groups}),
      ...headers,
    };
    return new Promise((resolve, reject) => {
      const request = httpsRequest(url, {method, agent, headers: allHeaders}, response => {
        const chunks: Buffer[] = [];
        response.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', reject);
        response.on('end', () => {
          const text = Buffer.concat(chunks).toString();
          resolve({
            status: response.statusCode ?? 0,
            body: text && response.headers['content-type']?.includes('json') ? JSON.parse(text) : text,
            warnings: (response.headersDistinct['warning'] ?? []).map(warningText),
          });
        });
      });
      request.on('error', reject).end(payload);
    });
  };
}

function warningText(header: string): string {
  const quoted = Buffer.from(header, 'latin1').toString();
  return quoted.slice(quoted.indexOf('"') + 1, -1).replace(/\\(.)/g, '$1');
}
