import type {KubeObject} from '../../kube/core/object.js';

/** One `List`, in pieces, with an object on each line. No single string could hold ten thousand tenants. */
export function* jsonList(objects: readonly KubeObject[]): Generator<string> {
  yield '{"apiVersion":"v1","kind":"List","items":[';
  for (const [index, object] of objects.entries())
    yield `${index === 0 ? '' : ','}\n${JSON.stringify(object)}`;
  yield '\n]}\n';
}
