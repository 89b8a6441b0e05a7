// Notes on protections that a valid repository leaves out.
import {enforceLabel} from '../../compiler/model/checks/pod-security.js';
import {allowedClasses, classKinds} from '../../compiler/model/classes.js';
import type {Model} from '../../compiler/model/types.js';
import type {Advice} from './notes.js';

export function noPodSecurityNote({tenants}: Model): Advice {
  return {
    places: tenants
      .filter(({namespaces}) => namespaces.some(({labels}) => labels[enforceLabel] === undefined))
      .map(({name, source}) => ({tenant: name, at: source.locate(['spec', 'namespaceOptions'])})),
    message:
      'a namespace has no Pod Security level, so unless the cluster sets one, an owner can run a privileged Pod and leave the tenant',
    fix: `add the label ${enforceLabel}: baseline to namespaceOptions.additionalMetadata`,
  };
}

export function unknownClusterDefaultNote({tenants, classDefaults}: Model): Advice {
  const unknown = (['storage', 'ingress', 'priority'] as const).filter(kind => !classDefaults[kind]);
  const found = tenants.flatMap(tenant =>
    unknown.filter(kind => allowedClasses(tenant.spec, kind)?.default).map(kind => ({tenant, kind})),
  );
  const settings = [...new Set(found.map(({kind}) => `clusterDefaults.${kind}Class`))];
  return {
    places: found.map(({tenant: {name, source}, kind}) => ({
      tenant: name,
      at: source.locate(['spec', ...classKinds[kind].field.split('.'), 'default']),
    })),
    message:
      "if the cluster has a default class, an object that names none gets that one and not the tenant's, and may be refused",
    fix: `name the cluster's default in Settings, under ${settings.join(' and ')}`,
  };
}
