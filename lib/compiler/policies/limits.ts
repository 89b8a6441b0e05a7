// The largest requests that every namespace is sure to judge within CEL's cost limit. docs/repository.md states them.

import {imageBatches, imagesPerBatch} from './rules/images.js';

export const largestPod = {images: imagesPerBatch * imageBatches, nameLength: 256};
export const largestIngress = {hostnames: 100, nameLength: 64};
export const largestMetadata = {keys: 100, keyLength: 64, valueLength: 64};

export const statedLimits = {
  pods: `Keep to ${largestPod.images} containers.`,
  hostnames: `Keep to ${largestIngress.hostnames} hostnames, those under tls included, or split the object.`,
  metadata: `Keep to ${largestMetadata.keys} labels and annotations.`,
};
