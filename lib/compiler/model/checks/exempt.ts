import {quoted} from '../../../util/text.js';
import type {FieldReporter} from './field.js';
import {checkAccountUsername, checkVisibleName} from './identities.js';

/** Kubernetes' controllers that create objects from tenants' templates. */
const workloadControllers =
  /^system:(kube-controller-manager|serviceaccount:kube-system:(cronjob|daemon-set|deployment|ephemeral-volume|job|replicaset|replication|resource-claim|statefulset)-controller)$/;

/** One username in Settings' `exempt`. */
export function checkExempt(name: string, at: FieldReporter): void {
  if (workloadControllers.test(name)) {
    at.error(
      'exempt-controller',
      `${quoted(name)} creates what tenants' workloads ask for, so any tenant could get past its rules`,
      'remove it, and allow what those Pods need in the Tenant',
    );
  } else if (
    name.includes('*') ||
    /^system:(serviceaccounts(:|$)|(un)?authenticated$|masters$|nodes$|anonymous$)/.test(name)
  ) {
    at.error(
      'invalid-identity',
      `${quoted(name)} is not the username of one controller`,
      'list each controller, such as system:serviceaccount:cert-manager:cert-manager',
    );
  } else if (name.startsWith('system:serviceaccount:')) checkAccountUsername(name, at);
  else checkVisibleName(name, at);
}
