import type {KubeObject} from '../../kube/core/object.js';
import generated from './generated/crds.json' with {type: 'json'};

/** The definitions of Tenant, TenantOwner and CapsuleConfiguration, with the API server's defaults. */
export const crds: KubeObject[] = generated;
