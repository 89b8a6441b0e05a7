import {Readable} from 'node:stream';
import {CannotTell} from '../../util/errors.js';
import type {Connections, HttpAnswer, HttpRequest} from './connections.js';

export type RedirectOptions = {
  /** Names the server in an error, as in "the cluster at https://…". */
  place: string;
  /**
   * Whether the Authorization header goes along to another host. kubectl sends the kubeconfig user's credentials
   * to every host that passes the certificate check, and any others to the first host alone.
   */
  authorizesEveryHost: boolean;
};

const redirects = [301, 302, 303, 307, 308];
const maxRequests = 10;

/** The answer at the end of any redirects. */
export async function followRedirects(
  connections: Connections,
  first: HttpRequest,
  {place, authorizesEveryHost}: RedirectOptions,
): Promise<HttpAnswer> {
  let request = first;
  for (let count = 1; ; count++) {
    const moved = request.url.origin === first.url.origin ? '' : `, which redirects to ${request.url.origin}`;
    const answer = await connections.exchange(request, place + moved);
    const {location} = answer.response.headers;
    if (!redirects.includes(answer.status) || !location || request.payload instanceof Readable) return answer;

    const refusal = (what: string): CannotTell =>
      new CannotTell(
        `${place} redirects ${what}`,
        'put its final address in the kubeconfig, or correct the gateway',
      );
    const url = URL.canParse(location, request.url.href) ? new URL(location, request.url) : undefined;
    if (!url || !['http:', 'https:'].includes(url.protocol))
      throw refusal('to something that is no HTTP URL');
    if (count === maxRequests) throw refusal(`${maxRequests} times in a row`);
    if (request.url.protocol === 'https:' && url.protocol === 'http:')
      throw refusal(`to ${url.origin}, where credentials would travel in the clear`);
    // kubectl goes on with a GET, and takes its success for that of the write.
    if (answer.status < 307 && request.method !== 'GET')
      throw refusal(
        `a ${request.method} to ${url.origin} with status ${answer.status}, which would make it a GET`,
      );

    url.username = url.password = url.hash = '';
    const {authorization: _, ...anonymous} = request.headers;
    const authorized = authorizesEveryHost || url.origin === request.url.origin;
    request = {...request, url, headers: authorized ? request.headers : anonymous};
  }
}
