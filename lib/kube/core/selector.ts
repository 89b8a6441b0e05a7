import type {StringMap} from './object.js';
import type {LabelSelector} from './types.js';

/** An absent or empty selector selects everything; an unknown operator selects nothing. */
export function selects(selector: LabelSelector | undefined, labels: StringMap = {}): boolean {
  const valueOf = (key: string): string | undefined => (Object.hasOwn(labels, key) ? labels[key] : undefined);
  return (
    Object.entries(selector?.matchLabels ?? {}).every(([key, value]) => valueOf(key) === value) &&
    (selector?.matchExpressions ?? []).every(({key, operator, values = []}) => {
      const value = valueOf(key);
      const listed = value !== undefined && values.includes(value);
      switch (operator) {
        case 'In':
          return listed;
        case 'NotIn':
          return !listed;
        case 'Exists':
          return value !== undefined;
        case 'DoesNotExist':
          return value === undefined;
        default:
          return false;
      }
    })
  );
}

export function keysReadBy(selector: LabelSelector | undefined): string[] {
  return [
    ...Object.keys(selector?.matchLabels ?? {}),
    ...(selector?.matchExpressions ?? []).map(({key}) => key),
  ];
}

/** In the syntax of `kubectl -l`. */
export function formatSelector(selector: LabelSelector | undefined): string {
  const terms = (selector?.matchExpressions ?? []).map(({key, operator, values = []}) => {
    if (operator === 'Exists') return key;
    if (operator === 'DoesNotExist') return `!${key}`;
    if (values.length === 1) return `${key}${operator === 'In' ? '=' : '!='}${values[0]}`;
    return `${key} ${operator.toLowerCase()} (${values.join(',')})`;
  });
  return [...Object.entries(selector?.matchLabels ?? {}).map(pair => pair.join('=')), ...terms].join(',');
}
