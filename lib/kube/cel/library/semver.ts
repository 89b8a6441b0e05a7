import {order} from '../compare.js';
import {attempt, fail} from '../failure.js';
import {quote} from '../text.js';
import {int, Opaque} from '../values.js';
import {overload, type Overload, withTraits} from './overload.js';
import {onePass} from './strings.js';

type Identifier = bigint | string;

class Version extends Opaque {
  readonly type = 'kubernetes.Semver';
  constructor(
    readonly text: string,
    readonly core: bigint[],
    readonly prerelease: Identifier[],
  ) {
    super();
  }
  override equals(other: this): boolean {
    return precedence(this, other) === 0;
  }
  toJson(): string {
    return this.text;
  }
}

function precedence(a: Version, b: Version): number {
  const released = order(Number(a.prerelease.length === 0), Number(b.prerelease.length === 0));
  return compareIdentifiers(a.core, b.core) || released || compareIdentifiers(a.prerelease, b.prerelease);
}

function compareIdentifiers(left: Identifier[], right: Identifier[]): number {
  for (const [index, a] of left.slice(0, right.length).entries()) {
    const b = right[index]!;
    if (a !== b) return typeof a === typeof b ? order(a, b) : typeof a === 'bigint' ? -1 : 1;
  }
  return order(left.length, right.length);
}

/** Drops a leading `v` and leading zeros, and fills in a missing minor or patch. */
function normalize(text: string): string {
  const [major = '', minor, ...rest] = text.replace(/^v/, '').split('.');
  const parts = [major, minor, rest.length > 0 ? rest.join('.') : undefined]
    .filter(part => part !== undefined)
    .map(part => (part.length > 1 ? part.replace(/^0*/, '').replace(/^(?!\d)/, '0') : part));
  if (parts.length < 3 && /[+-]/.test(parts.at(-1)!))
    fail('short version cannot contain PreRelease/Build meta data');
  return [...parts, '0', '0'].slice(0, 3).join('.');
}

const syntax = /^(\d+\.\d+\.\d+)(?:-([\dA-Za-z.-]+))?(?:\+([\dA-Za-z.-]+))?$/;

function parse(given: string, lenient = false): Version {
  const text = lenient ? normalize(given) : given;
  const invalid = (): never => fail(`invalid semantic version ${quote(text)}`);
  const number = (digits: string): bigint =>
    /^(0|[1-9]\d{0,19})$/.test(digits) && BigInt(digits) < 2n ** 64n ? BigInt(digits) : invalid();

  const [, core, prerelease, build] = syntax.exec(text) ?? invalid();
  if (build?.split('.').includes('')) invalid();
  const identifiers = prerelease?.split('.').map(part => (/^\d*$/.test(part) ? number(part) : part));
  return new Version(text, core!.split('.').map(number), identifiers ?? []);
}

const S = 'kubernetes.Semver';

export const semver: Overload[] = withTraits({since: 34}, [
  ...['string', 'string, bool'].flatMap(params => [
    overload(`semver(${params}): ${S}`, parse, onePass),
    overload(
      `isSemver(${params}): bool`,
      (text: string, lenient?: boolean) => attempt(() => parse(text, lenient)) !== undefined,
      onePass,
    ),
  ]),
  overload(`.isGreaterThan(${S}, ${S}): bool`, (a: Version, b: Version) => precedence(a, b) > 0),
  overload(`.isLessThan(${S}, ${S}): bool`, (a: Version, b: Version) => precedence(a, b) < 0),
  overload(`.compareTo(${S}, ${S}): int`, precedence),
  ...['major', 'minor', 'patch'].map((name, index) =>
    overload(`.${name}(${S}): int`, ({core}: Version) => int(BigInt.asIntN(64, core[index]!))),
  ),
]);
