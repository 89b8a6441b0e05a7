// Lists are joined as text. Parsing the objects would cost time and memory, and round integers above 2^53.
import {CannotTell} from '../../util/errors.js';
import {isRecord} from '../../util/json.js';

export type ListMeta = {resourceVersion?: string; continue?: string};

export type ListText = {
  /** All but the objects. */
  envelope: {kind?: string; metadata?: ListMeta; [field: string]: unknown};
  /** The objects, or a table's rows, with the commas between them. */
  items: string;
  count: number;
};

export function splitList(text: string): ListText {
  const [start, end, count] = findItems(text);
  let envelope: unknown;
  try {
    envelope = JSON.parse(text.slice(0, start) + text.slice(end));
  } catch {
    // Reported below.
  }
  if (!isRecord(envelope) || !('items' in envelope || 'rows' in envelope))
    throw new CannotTell('the answer to a list is not that of a Kubernetes API server');
  return {envelope, items: text.slice(start, end), count};
}

/** The pieces of one list with the first's envelope. */
export function joinLists(envelope: ListText['envelope'], metadata: ListMeta, lists: ListText[]): string[] {
  const {items: _items, rows: _rows, ...rest} = envelope;
  const head = JSON.stringify({...rest, metadata}).slice(0, -1);
  const filled = lists.filter(({count}) => count > 0);
  return [
    `${head},"${'rows' in envelope ? 'rows' : 'items'}":[`,
    ...filled.flatMap(({items}, index) => (index === 0 ? [items] : [',', items])),
    ']}\n',
  ];
}

/** Where the content of the top-level array `items` or `rows` starts and ends, and how many objects it holds. */
function findItems(text: string): [start: number, end: number, count: number] {
  let [depth, start, count, key] = [0, 0, 0, ''];
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === '"') {
      const end = closingQuote(text, index);
      if (depth === 1) key = text.slice(index + 1, end);
      index = end;
    } else if (character === '{' || character === '[') {
      depth++;
      if (depth === 2 && character === '[' && (key === 'items' || key === 'rows')) start = index + 1;
      if (depth === 3 && start > 0) count++;
    } else if ((character === '}' || character === ']') && --depth === 1 && start > 0) {
      return [start, index, count];
    }
  }
  return [0, 0, 0];
}

function closingQuote(text: string, opening: number): number {
  for (let index = opening; (index = text.indexOf('"', index + 1)) !== -1;) {
    let backslashes = 0;
    while (text[index - 1 - backslashes] === '\\') backslashes++;
    if (backslashes % 2 === 0) return index;
  }
  return text.length;
}
