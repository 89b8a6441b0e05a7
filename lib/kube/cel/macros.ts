import {Fault, type MacroName, type Node, type Shape} from './ast.js';

/** By name and count of arguments: how many of them are variables. Before the body may come a filter. */
const variableCounts = new Map(
  Object.entries({
    'all/2': 1,
    'all/3': 2,
    'exists/2': 1,
    'exists/3': 2,
    'exists_one/2': 1,
    'exists_one/3': 2,
    'existsOne/3': 2,
    'filter/2': 1,
    'map/2': 1,
    'map/3': 1,
    'transformList/3': 2,
    'transformList/4': 2,
    'transformMap/3': 2,
    'transformMap/4': 2,
    'transformMapEntry/3': 2,
    'transformMapEntry/4': 2,
    'sortBy/2': 1,
    'optMap/2': 1,
    'optFlatMap/2': 1,
  }),
);

/** The macro that a method call stands for, if any. */
export function expandMacro(name: string, range: Node, args: Node[]): Shape | undefined {
  const count = variableCounts.get(`${name}/${args.length}`);
  if (!count) return undefined;

  const names = args.slice(0, count).map(arg => {
    if (arg.kind === 'name') return arg.name;
    throw new Fault('syntax', `${name}() needs a simple name for its variable here`, arg.start);
  });
  if (names[0] === names[1])
    throw new Fault('syntax', `the variable '${names[0]}' is named twice`, args[1]!.start);
  return {
    kind: 'macro',
    name: name === 'exists_one' ? 'existsOne' : (name as MacroName),
    range,
    names,
    filter: args.length > count + 1 ? args[count] : undefined,
    body: args.at(-1)!,
  };
}
