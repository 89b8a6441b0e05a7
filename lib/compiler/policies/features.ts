import {keyPrefix} from '../format/keys.js';

/** Labels on the namespaces that need a policy which the others should not pay for. */
export const featureLabels = {
  audit: `${keyPrefix}audit`,
  metadata: `${keyPrefix}metadata`,
  metadataDefaults: `${keyPrefix}metadata-defaults`,
  podDefaults: `${keyPrefix}pod-defaults`,
  podMetadata: `${keyPrefix}pod-metadata`,
  serviceMetadata: `${keyPrefix}service-metadata`,
  storageDefault: `${keyPrefix}storage-default`,
  ingressDefault: `${keyPrefix}ingress-default`,
  gatewayDefault: `${keyPrefix}gateway-default`,
} as const;
