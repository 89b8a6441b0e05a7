// A Namespace carries its own rules, so a stray write that replaces its metadata would lift them all.

import {annotationKeys, labelKeys} from '../../format/keys.js';
import {knownFormats} from '../../format/versions.js';
import {cel, literals, when} from '../cel.js';
import {hasLabels, resourceRule, type ValidatingPolicy} from '../policy.js';
import {violation} from '../violations.js';
import {lastAppliedFacts, lastAppliedWayOut} from './last-applied.js';

const formatIn = (metadata: string): string =>
  `variables.${metadata}.annotations[?'${annotationKeys.format}'].orValue('')`;

export function releaseGuard(): ValidatingPolicy {
  const lifted = violation('rules-removed', {
    path: `'namespace'`,
    value: 'variables.name',
    allowed: cel`
      // Either this policy or the other may be the one to refuse an owner's client-side apply.
      (variables.writesLastApplied ? ${lastAppliedWayOut} + '. Or else: ' : '')
      + 'Change it in the repository of tenants. To take it out of its tenant by hand, an administrator first runs: '
      + 'kubectl annotate namespace ' + variables.name + ' ${annotationKeys.released}=true'`,
  });
  return {
    topic: 'release',
    description: `Protects a tenant's Namespace from losing its rules by accident. It holds for administrators too, unless the new object has the annotation ${annotationKeys.released}.`,
    resources: [
      resourceRule('', ['namespaces', 'namespaces/status', 'namespaces/finalize'], ['UPDATE'], '*'),
    ],
    bindings: [{objectSelector: hasLabels(labelKeys.tenant)}],
    rulesFrom: 'dyn(oldObject)',
    readsRules: false,
    variables: {
      ...lastAppliedFacts,
      losesRules: cel`
        '${labelKeys.tenant}' in variables.oldMetadata.labels
        && (!('${labelKeys.tenant}' in variables.metadata.labels)
          // A format that stays as it was passes, so that a Namespace from a later release can still be deleted.
          || (${formatIn('metadata')} != ${formatIn('oldMetadata')} && !(${formatIn('metadata')} in ${literals(knownFormats)})))`,
      isReleased: `variables.metadata.annotations[?'${annotationKeys.released}'].orValue('') == 'true'`,
    },
    violations: when('variables.losesRules && !variables.isReleased', `[${lifted}]`),
  };
}
