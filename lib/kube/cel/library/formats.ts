// `format.dns1123Label().validate(name)` and its kin. Policies pass the messages on, so they are the server's.
import {regexCost} from '../limits.js';
import {none, Opaque, Optional} from '../values.js';
import {overload, type Overload, withTraits} from './overload.js';
import {parseDate} from './time.js';
import {requestUriProblem} from './url.js';

type Validate = (text: string) => string[];

const unless = (valid: boolean, message: string): string[] => (valid ? [] : [message]);

function atMost(text: string, most: number, unit: 'characters' | 'bytes'): string[] {
  return unless(Buffer.byteLength(text) <= most, `must be no more than ${most} ${unit}`);
}

function matching(pattern: string, message: string, ...examples: string[]): Validate {
  const regex = new RegExp(`^${pattern}$`);
  const shown = examples.map(example => `'${example}', `).join(' or ');
  return text =>
    unless(regex.test(text), `${message} (e.g. ${shown}regex used for validation is '${pattern}')`);
}

const label = '[a-z0-9]([-a-z0-9]*[a-z0-9])?';
const key = '([A-Za-z0-9][-A-Za-z0-9_.]*)?[A-Za-z0-9]';
const ends = 'and must start and end with an alphanumeric character';
const keyRule = `alphanumeric characters, '-', '_' or '.', ${ends}`;
const lowerCase = 'must consist of lower case alphanumeric characters';

const labelSyntax = matching(
  label,
  `a lowercase RFC 1123 label ${lowerCase} or '-', ${ends}`,
  'my-name',
  '123-abc',
);
const subdomainSyntax = matching(
  `${label}(\\.${label})*`,
  `a lowercase RFC 1123 subdomain ${lowerCase}, '-' or '.', ${ends}`,
  'example.com',
);
const hostSyntax = matching(
  '[a-z]([-a-z0-9]*[a-z0-9])?',
  `a DNS-1035 label ${lowerCase} or '-', start with an alphabetic character, and end with an alphanumeric character`,
  'my-name',
  'abc-123',
);
const keySyntax = matching(key, `must consist of ${keyRule}`, 'MyName', 'my.name', '123-abc');
const valueSyntax = matching(
  `(${key})?`,
  `a valid label must be an empty string or consist of ${keyRule}`,
  'MyValue',
  'my_value',
  '12345',
);

export const dns1123Label: Validate = text => [
  ...atMost(text, 63, 'characters'),
  ...(text.includes('.') && subdomainSyntax(text).length === 0
    ? ['must not contain dots']
    : labelSyntax(text)),
];
export const dns1123Subdomain: Validate = text => [
  ...atMost(text, 253, 'characters'),
  ...subdomainSyntax(text),
];
const dns1035Label: Validate = text => [...atMost(text, 63, 'characters'), ...hostSyntax(text)];

function qualifiedName(text: string): string[] {
  const [name = '', prefix, ...more] = text.split('/').reverse();
  if (more.length > 0) {
    return [
      `a valid label key ${keySyntax('')[0]} with an optional DNS subdomain prefix and '/' (e.g. 'example.com/MyName')`,
    ];
  }
  const empty = ['must be non-empty'];
  const ofPrefix =
    prefix === undefined
      ? []
      : prefix
        ? [...atMost(prefix, 253, 'bytes'), ...subdomainSyntax(prefix)]
        : empty;
  const ofName = [...(name ? atMost(name, 63, 'bytes') : empty), ...keySyntax(name)];
  return [...ofPrefix.map(each => `prefix part ${each}`), ...ofName.map(each => `name part ${each}`)];
}

/** A prefix may end in a dash. The server drops the character before the dash as well. */
function asPrefix(validate: Validate): Validate {
  return text => validate(text.replace(/.-$/s, 'a'));
}

function isDateTime(text: string): boolean {
  const [date = '', time = ''] = text.toLowerCase().split('t');
  return (
    parseDate(date) !== undefined && /^([01]\d|2[0-3]):[0-5]\d:[0-5]\d(.\d+)?(z|[+-]\d\d:\d\d)$/.test(time)
  );
}

const uuid = /^[\da-f]{8}(-?[\da-f]{4}){3}-?[\da-f]{12}$/i;
const isBase64 = (text: string): boolean => text.length % 4 === 0 && /^[A-Za-z\d+/]+={0,2}$/.test(text);

class Format extends Opaque {
  readonly type = 'kubernetes.NamedFormat';
  /** The server prices a validation as a match against a pattern of `patternLength`. */
  constructor(
    readonly name: string,
    readonly patternLength: number,
    readonly validate: Validate,
  ) {
    super();
  }
  toJson(): string {
    return this.name;
  }
}

const named = [
  new Format('dns1123Label', 30, dns1123Label),
  new Format('dns1123Subdomain', 60, dns1123Subdomain),
  new Format('dns1035Label', 30, dns1035Label),
  new Format('dns1123LabelPrefix', 30, asPrefix(dns1123Label)),
  new Format('dns1123SubdomainPrefix', 60, asPrefix(dns1123Subdomain)),
  new Format('dns1035LabelPrefix', 30, asPrefix(dns1035Label)),
  new Format('qualifiedName', 60, qualifiedName),
  new Format('labelValue', 40, text => [...atMost(text, 63, 'bytes'), ...valueSyntax(text)]),
  new Format('uri', 1103, text => [requestUriProblem(text) ?? []].flat()),
  new Format('uuid', 70, text => unless(uuid.test(text), 'does not match the UUID format')),
  new Format('byte', 84, text => unless(isBase64(text), 'invalid base64')),
  new Format('date', 71, text => unless(parseDate(text) !== undefined, 'invalid date')),
  new Format('datetime', 71, text => unless(isDateTime(text), 'invalid datetime')),
];

function validate(format: Format, text: string): Optional {
  const problems = format.validate(text);
  return problems.length > 0 ? new Optional(problems) : none;
}

const F = 'kubernetes.NamedFormat';

export const formats: Overload[] = withTraits({since: 32}, [
  ...named.map(format => overload(`format.${format.name}(): ${F}`, () => format)),
  overload(
    `format.named(string): optional<${F}>`,
    (name: string) => new Optional(named.find(each => each.name === name)),
  ),
  overload(`.validate(${F}, string): optional<list<string>>`, validate, {
    cost: ({patternLength}: Format, text: string) => regexCost(text.length, patternLength),
  }),
]);
