import {type Definitions, dereference, refPrefix, type Schema} from '../../lib/compiler/model/schema.js';
import type {KubeObject} from '../../lib/kube/core/object.js';
import {rewrite} from './definitions.js';

type Column = {name: string; type: string; jsonPath: string; description?: string};
type Kind = {kind: string; shortNames?: string[]; columns: Column[]};

const kinds: Kind[] = [
  {
    kind: 'Tenant',
    shortNames: ['tnt'],
    columns: [
      {name: 'State', type: 'string', jsonPath: '.status.state'},
      {name: 'Namespace quota', type: 'integer', jsonPath: '.spec.namespaceOptions.quota'},
      {name: 'Namespace count', type: 'integer', jsonPath: '.status.size'},
      {name: 'Node selector', type: 'string', jsonPath: '.spec.nodeSelector'},
    ],
  },
  {
    kind: 'TenantOwner',
    shortNames: ['to'],
    columns: [
      {name: 'Kind', type: 'string', jsonPath: '.spec.kind'},
      {name: 'Identity', type: 'string', jsonPath: '.spec.name'},
    ],
  },
  {kind: 'CapsuleConfiguration', columns: []},
];

/**
 * A schema in the form that a CRD needs. It gives no defaults: the API server would write them into lists,
 * which then differ from Git for good in Argo CD's diff.
 */
function structural(root: Schema, definitions: Definitions): Schema {
  return rewrite(root, schema => {
    if (schema.$ref) return structural(dereference(schema, definitions), definitions);
    const {default: _default, type, additionalProperties, ...rest} = schema;
    if (Array.isArray(type)) return {...rest, 'x-kubernetes-int-or-string': true};
    const open = !type || (type === 'object' && additionalProperties === undefined);
    return {
      ...(type && {type}),
      ...rest,
      ...(additionalProperties && {additionalProperties}),
      ...(open && {'x-kubernetes-preserve-unknown-fields': true}),
    };
  });
}

/** There is no status subresource, because `status` is rendered and arrives with the rest of the object. */
function crdOf({kind, shortNames, columns}: Kind, definitions: Definitions): KubeObject {
  const singular = kind.toLowerCase();
  const openAPIV3Schema = {
    type: 'object',
    description: definitions[`${kind}V1beta2`]?.description,
    properties: {
      apiVersion: {type: 'string'},
      kind: {type: 'string'},
      metadata: {type: 'object'},
      spec: structural({$ref: `${refPrefix}${kind}Spec`}, definitions),
      status: structural({$ref: `${refPrefix}${kind}Status`}, definitions),
    },
  };
  const age = {name: 'Age', type: 'date', jsonPath: '.metadata.creationTimestamp'};
  return {
    apiVersion: 'apiextensions.k8s.io/v1',
    kind: 'CustomResourceDefinition',
    metadata: {name: `${singular}s.capsule.clastix.io`},
    spec: {
      group: 'capsule.clastix.io',
      scope: 'Cluster',
      names: {
        kind,
        listKind: `${kind}List`,
        plural: `${singular}s`,
        singular,
        ...(shortNames && {shortNames}),
      },
      conversion: {strategy: 'None'},
      versions: [
        {
          name: 'v1beta2',
          served: true,
          storage: true,
          additionalPrinterColumns: [...columns, age],
          schema: {openAPIV3Schema},
        },
      ],
    },
  };
}

export function crdsOf(definitions: Definitions): KubeObject[] {
  return kinds.map(kind => crdOf(kind, definitions));
}
