import {valueAt} from '../../util/field-path.js';
import type {KubeObject, StringMap} from './object.js';
import {parseQuantity} from './quantity.js';

export function hardOf(quota: KubeObject | undefined): StringMap {
  return (valueAt(quota, ['spec', 'hard']) ?? {}) as StringMap;
}

export function nanosOf(amount: string | undefined): bigint | undefined {
  return amount === undefined ? undefined : parseQuantity(amount)?.nanos;
}
