import {auditPolicies, mutatingPolicies} from '../../compiler/policies/registry.js';
import type {Hook} from '../review.js';
import type {Runtime} from '../runtime/runtime.js';
import {type WebhookCache, whyNotReady} from '../state.js';
import {budgetsHook} from './budgets.js';
import {hostnamesHook} from './hostnames.js';
import {namespaceQuotaHook} from './namespace-quota.js';
import {namespacesHook} from './namespaces.js';
import {defaultsHook, eventsHook} from './policies.js';
import {reservations} from './reservations.js';
import {volumeNamesHook, volumeSelectorsHook} from './volumes.js';

/** Every hook by its path. All are served, whichever of them Git registers. */
export function createHooks(state: WebhookCache, runtime: Runtime): Map<string, Hook> {
  const {api} = runtime;
  const reserve = reservations(runtime);
  const hooks: [string, Hook][] = [
    ['/namespaces', namespacesHook(state)],
    ['/namespace-quota', namespaceQuotaHook(state, api, reserve)],
    ['/hostnames', hostnamesHook(state, api, reserve)],
    ['/budgets', budgetsHook(state, api)],
    ['/volume-selectors', volumeSelectorsHook(state)],
    ['/volume-names', volumeNamesHook(state, api)],
    ...mutatingPolicies.map((policy): [string, Hook] => [
      `/defaults/${policy.topic}`,
      defaultsHook(state, policy),
    ]),
    ...auditPolicies().map((policy): [string, Hook] => [
      `/events/${policy.topic}`,
      eventsHook(state, runtime, policy),
    ]),
  ];
  const whileCurrent = ({review, failsOpen}: Hook): Hook => ({
    failsOpen,
    review(request, signal) {
      const problem = whyNotReady(state);
      if (problem) throw new Error(`the webhook is not ready: ${problem}`);
      return review(request, signal);
    },
  });
  return new Map(hooks.map(([path, hook]) => [path, whileCurrent(hook)]));
}
