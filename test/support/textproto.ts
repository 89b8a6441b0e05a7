/** A message of the protobuf text format. Every field is a list; strings are Buffers, and the rest is text. */
export type Message = Record<string, any[]>;

const letters = {a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v'};

function unquote(token: string): Buffer {
  const latin1 = (text: string) => Buffer.from(text).toString('latin1');
  const bytes = latin1(token.slice(1, -1)).replace(
    /\\(x[\da-f]{1,2}|[0-7]{1,3}|U0[\da-f]{7}|u[\da-f]{4}|.)/gi,
    (_, code) => {
      if (/^[0-7]/.test(code)) return String.fromCharCode(parseInt(code, 8));
      if (code.length === 1) return letters[code] ?? code;
      const character = String.fromCodePoint(parseInt(code.slice(1), 16));
      return /^x/i.test(code) ? character : latin1(character);
    },
  );
  return Buffer.from(bytes, 'latin1');
}

export function parseTextproto(text: string): Message {
  const tokens = text
    .match(/#.*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\[[\w./]+\]|[\w.+-]+|[{}<>]/g)!
    .filter(token => !token.startsWith('#'))
    .reverse();

  function message(): Message {
    const fields: Message = {};
    for (let name = tokens.pop(); name && !'}>'.includes(name); name = tokens.pop())
      (fields[name] ??= []).push(value());
    return fields;
  }

  function value() {
    const strings = [];
    while (/^["']/.test(tokens.at(-1) ?? '')) strings.push(unquote(tokens.pop()!));
    if (strings.length > 0) return Buffer.concat(strings);
    const token = tokens.pop()!;
    return '{<'.includes(token) ? message() : token;
  }

  return message();
}
