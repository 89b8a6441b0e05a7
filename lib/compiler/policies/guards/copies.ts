// What the guards do for copies, beyond what they do for any rendered object.
import {encodeCopies, originOf} from '../../format/copies.js';
import {annotationKeys, featureLabels, labelKeys} from '../../format/keys.js';
import type {Lists} from '../../format/namespace-data.js';
import type {NamespaceContext} from '../../model/rule-kinds/rows.js';
import {isKubernetes, orAdministrator} from '../callers.js';
import {cel, literal, storedList, subresource} from '../cel.js';
import {hasLabels, resourceRule, type ValidatingPolicy, type Variables} from '../policy.js';
import {hasMarker} from '../rendered-marker.js';
import {violation} from '../violations.js';

export function encodeCopyNames({namespace}: NamespaceContext): Lists {
  const listed = namespace.copies.map(({content: {apiVersion, kind, metadata}, isGuarded, origin}) => ({
    apiVersion,
    kind,
    name: metadata.name,
    isGuarded,
    origin: originOf(origin.value),
  }));
  return {copies: encodeCopies(listed)};
}

const lineStart = `request.kind.group + '/' + request.kind.kind + '/' + variables.name + ' guarded '`;
const annotation = (key: string): string => `variables.oldMetadata.annotations[?'${key}'].orValue('')`;
const objectItself = {path: 'request.kind.kind', value: 'variables.name'};

/** For `renderedGuard`, which reads `copyViolations` for a request on a guarded copy. */
export function copyVariables(): Variables {
  const guarded = violation('copy-guarded', {
    ...objectItself,
    argument: annotation(annotationKeys.copiedBy),
    allowed: cel`variables.isLeftOver
      ? 'It is no longer rendered: delete it, or make it yours by removing the label ${labelKeys.managedBy}'
      : 'An administrator can change it in ' + ${annotation(annotationKeys.source)}`,
  });
  return {
    isCopy: `'${labelKeys.copy}' in variables.oldMetadata.labels`,
    isLeftOver: cel`
      // A copy that is never pruned passes to the tenant once its Namespace no longer lists it.
      ${annotation(annotationKeys.kept)} == 'listed' && variables.tenant != ''
      && !${storedList('copies')}.exists(line, line.startsWith(${lineStart}))`,
    isCollected: cel`
      // Kubernetes ends a deletion that an administrator began, and deletes the webhook's copies with their owner.
      object == null && variables.isKubernetes
      && (has(dyn(oldObject).metadata.deletionTimestamp) || dyn(oldObject).metadata.?ownerReferences.orValue([]).exists(owner, owner.kind == 'ClusterRole')
        && variables.oldMetadata.labels['${labelKeys.copy}'] == 'webhook')`,
    copyViolations: `variables.isCollected || (variables.isLeftOver && !(${hasMarker('object')})) ? [] : [${guarded}]`,
  };
}

export function copyNamesGuard(): ValidatingPolicy {
  const origin = `line.split(' ')[3]`;
  const reserved = violation('copy-name-reserved', {
    ...objectItself,
    argument: origin,
    allowed: literal('Choose another name'),
  });
  const scaled = violation('copy-guarded', {
    path: 'request.resource.resource',
    value: 'request.name',
    argument: origin,
    allowed: literal('An administrator can change it in Git'),
  });
  return {
    topic: 'copy-names',
    description:
      'Protects the names of guarded copies from everyone but administrators, since an object made in advance would keep its own fields. It also keeps tenants from scaling a copy, as a Scale bears none of its labels.',
    resources: [resourceRule('*', ['*'], ['CREATE']), resourceRule('*', ['*/scale'], ['UPDATE'])],
    // Any policy slows the requests that it matches, and these are the most frequent by far.
    exclude: [
      resourceRule('', ['events', 'pods'], ['CREATE']),
      resourceRule('events.k8s.io', ['events'], ['CREATE']),
    ],
    bindings: [{namespaceSelector: hasLabels(featureLabels.copies)}],
    conditions: {'not-an-autoscaler': `${subresource} != 'scale' || !${isKubernetes}`},
    variables: {
      copies: storedList('copies'),
      scalesCopy: cel`
        // The request names a resource, and the list a kind. The one starts as the other does.
        variables.copies.map(line,
          line.startsWith(request.resource.group + '/') && line.contains('/' + request.name + ' guarded ')
            && [line.split('/')[1].lowerAscii()].all(kind, request.resource.resource.startsWith(kind.substring(0, size(kind) - 1))),
          ${scaled})`,
    },
    violations: cel`${subresource} == 'scale' ? variables.scalesCopy
      : variables.copies.map(line, line.startsWith(${lineStart}), ${reserved})`,
    unless: orAdministrator,
  };
}
