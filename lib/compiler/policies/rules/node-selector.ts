// `nodeSelector`: the node labels that every Pod of a tenant must select.

import {compareText} from '../../../util/text.js';
import type {Lists} from '../../format/namespace-data.js';
import type {EncodeContext} from '../../model/rule-kinds/rows.js';
import {cel, isCreate, storedList, storedText} from '../cel.js';
import type {Variables} from '../policy.js';
import {violationAmong} from '../violations.js';

export function encodeNodeSelector({tenant}: EncodeContext): Lists {
  const pairs = Object.entries(tenant.spec.nodeSelector ?? {}).map(pair => pair.join('='));
  return {'node-selector': pairs.sort(compareText)};
}

/** The tenant's node selector as pairs of key and value. The namespace must have one. */
export const nodeSelectorPairs = `${storedList('node-selector')}.map(pair, pair.split('='))`;

const stated = (object: string): string => `dyn(${object}).spec.?nodeSelector[?pair[0]]`;

export const nodeSelectorVariables: Variables = {
  nodeSelectorViolations: cel`
    ${nodeSelectorPairs}.map(pair,
      ${stated('object')} != optional.of(pair[1])
      // A running Pod's selector cannot be mended, so an update is judged only if it changes it.
      && (${isCreate} || ${stated('object')} != ${stated('oldObject')}),
      ${violationAmong(
        ['not-allowed', 'required'],
        `${stated('object')}.hasValue() ? 'not-allowed' : 'required'`,
        {
          path: `'spec.nodeSelector[' + strings.quote(pair[0]) + ']'`,
          value: `${stated('object')}.orValue('')`,
          field: `'nodeSelector'`,
          allowed: `${storedText('node-selector')}.replace(' ', ',')`,
          table: `'node-selector'`,
          matched: `''`,
          suggested: 'pair[1]',
        },
      )})`,
};
