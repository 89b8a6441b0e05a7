// YAML as kubectl reads it in its own files and from credential plugins, which is laxer than the standard.
import {readFileSync} from 'node:fs';
import {type Document, isAlias, isMap, isScalar, isSeq, parseAllDocuments, type Scalar} from 'yaml';
import {isRecord, put} from '../../util/json.js';

/** Windows PowerShell's `>` writes UTF-16, which kubectl recognises by the byte order mark. */
export function decodeText(bytes: Buffer): string {
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return decodeText(Buffer.from(bytes).swap16());
  return bytes.toString(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf16le' : 'utf8').replace(/^\ufeff/, '');
}

export function readText(file: string): string {
  return decodeText(readFileSync(file));
}

/** The first document. An error gives only the line, since the parser's own words could quote a token. */
export function parseYaml(text: string): unknown {
  const [document] = parseAllDocuments(text.replace(/\r\n?/g, '\n'), {
    // kubectl reads YAML 1.1, but keeps a date or a time such as 12:30 as text.
    version: '1.1',
    customTags: tags =>
      tags.filter(
        tag => typeof tag === 'string' || !(tag.tag.endsWith(':timestamp') || tag.format === 'TIME'),
      ),
    uniqueKeys: false,
    logLevel: 'error',
  });
  // A comment right after a quote or a bracket is read as a comment all the same.
  const error = document?.errors.find(({message}) => !message.startsWith('Comments must be separated'));
  if (error) throw new Error(`line ${error.linePos?.[0].line} is not valid YAML`);
  return document && valueOf(document);
}

/** In a mapping the last word wins, be it a key given twice or a `<<` that follows the key. */
function valueOf(document: Document): unknown {
  const finished = new Map<unknown, unknown>();

  function convert(node: unknown): unknown {
    if (isScalar(node)) return scalarValue(node);
    if (isAlias(node)) {
      const anchored = node.resolve(document);
      if (isScalar(anchored)) return scalarValue(anchored);
      if (!finished.has(anchored)) throw new Error('an alias names no anchor that ends before it');
      return finished.get(anchored);
    }
    if (isSeq(node)) finished.set(node, node.items.map(convert));
    if (isMap(node)) {
      const record: Record<string, unknown> = {};
      for (const {key, value} of node.items) {
        const merges = isScalar(key) && key.type === 'PLAIN' && key.source === '<<';
        const parts = merges ? [convert(value)].flat().reverse() : [{[String(convert(key))]: convert(value)}];
        for (const part of parts) {
          if (!isRecord(part)) throw new Error('"<<" is given something other than a mapping');
          for (const [name, item] of Object.entries(part)) put(record, name, item);
        }
      }
      finished.set(node, record);
    }
    return finished.get(node) ?? null;
  }

  return convert(document.contents);
}

function scalarValue({value, source}: Scalar): unknown {
  if (value instanceof Uint8Array) return Buffer.from(value).toString();
  // The library takes words such as `e2` and `.` for numbers, and kubectl does not.
  return Number.isNaN(value) || typeof value === 'symbol' ? source : value;
}
