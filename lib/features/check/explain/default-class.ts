// A class that is refused may be the cluster's default, which the API server filled in before the tenant's could be.
import {readList} from '../../../compiler/format/namespace-data.js';
import {classKinds, isDefaultClass} from '../../../compiler/model/classes.js';
import {defaultedKinds} from '../../../tenancy/default-classes.js';
import {ifKnown} from '../../../util/errors.js';
import {parsePath, valueAt} from '../../../util/field-path.js';
import type {RuleViolation} from './rule-trace.js';
import type {Explanation} from './types.js';

export function explainDefaultClass({violation, namespace, admission}: RuleViolation): Explanation {
  const {table, path, value} = violation;
  const kind = defaultedKinds.find(each => table === `${each}-classes`);
  const [tenantDefault] = kind ? readList(namespace, `default-${kind}-class`) : [];
  if (!kind || !tenantDefault || !value) return {};

  // Without a manifest, the object was built from the server's error and does not show who named the class.
  const isFilledIn = valueAt(admission.request.object, parsePath(path)) === undefined;
  const live = ifKnown(() => admission.state.get(classKinds[kind].type.kind, value));
  if (!isFilledIn && (admission.locate || (live && !isDefaultClass(live)))) return {};
  const cause = `the cluster's default, which takes the place of the tenant's default "${tenantDefault}"`;
  return {
    remarks: [
      isFilledIn ? `"${value}" is ${cause}` : `if the manifest names no class, "${value}" is ${cause}`,
    ],
    administrator: `set clusterDefaults.${kind}Class to ${value} in Settings${isFilledIn ? '' : `, or else change ${violation.field} in the Tenant`}`,
  };
}
