import {nearest} from '../../util/spelling.js';
import {quoted} from '../../util/text.js';
import {type TemplateProblem, unsupported} from './errors.js';
import {functions} from './functions.js';

const names = (text: string): Set<string> => new Set(text.trim().split(/\s+/));

/** These read the clock, the time zone, chance, the environment or the network. */
const impure = names(`
  ago bcrypt date dateAgo dateInZone date_in_zone durationRound encryptAES env expandEnv expandenv genCA
  genCAWithKey genPrivateKey genSelfSignedCert genSelfSignedCertWithKey genSignedCert genSignedCertWithKey
  generateAgeKey generateAgePQKey getHostByName htmlDate htmlDateInZone htpasswd mustToDate now randAlpha
  randAlphaNum randAscii randBytes randInt randNumeric shuffle toDate uuidv4
`);

/** The other functions of Capsule v0.14.0. */
const lacking = names(`
  abbrev abbrevboth add add1 add1f addf adler32Sum adler32sum all any append atoi b32dec b32enc b64dec base
  base32Decode base32Encode base64Decode biggest buildCustomCert call camelcase capitalize cat ceil chunk
  clean coalesce compact concat dateModify date_modify decryptAES deepCopy deepEqual derivePassword dir div
  divf duration ellipsis ellipsisBoth ext fail first flatten flattenDepth float64 floor fromJSON fromJson
  fromJsonArray fromToml fromYAML fromYaml fromYamlArray get has hasField hello html initial initials int
  int64 isAbs js kebab kebabcase keys kindIs kindOf last lowercase max maxf md5Sum md5sum merge
  mergeOverwrite min minf mod mul mulf mustAppend mustChunk mustCompact mustDateModify mustDeepCopy
  mustFirst mustFromJson mustFromYaml mustHas mustInitial mustLast mustMerge mustMergeOverwrite mustPrepend
  mustRegexFind mustRegexFindAll mustRegexMatch mustRegexReplaceAll mustRegexReplaceAllLiteral
  mustRegexSplit mustRest mustReverse mustSlice mustToJson mustToPrettyJson mustToRawJson mustToYaml
  mustUniq mustWithout nospace omit osBase osClean osDir osExt osIsAbs pathBase pathClean pathDir pathExt
  pathIsAbs pick pluck plural prepend println push regexFind regexFindAll regexFindAllGroups
  regexFindAllNamed regexFindGroups regexFindNamed regexMatch regexQuoteMeta regexReplaceAll
  regexReplaceAllLiteral regexSplit repeat rest reverse round semver semverCompare seq set sha1Sum sha1sum
  sha256Sum sha256sum sha512Sum slice snake snakecase sortAlpha split splitList splitn squote strSlice sub
  subf substr swapCase swapcase ternary title titlecase toBool toCamelCase toConstantCase toDecimal
  toDotCase toDuration toFloat64 toIndentYAML toInt toInt64 toKebabCase toLocalDate toOctal toPascalCase
  toPathCase toPrettyJSON toPrettyJson toRawJSON toRawJson toSnakeCase toStrings toTitleCase toToml toUint
  toUint64 tolower toupper trimAll trimall trunc tuple typeIs typeIsLike typeOf uncapitalize uniq unixEpoch
  unset until untilStep untitle uppercase urlJoin urlParse urlquery values without wrap wrapWith
`);

const helmOnly = names('include lookup required tpl');

/** Why a name that is not among `functions` is refused. */
export function refusedFunction(name: string): TemplateProblem {
  if (impure.has(name)) {
    return unsupported(
      `the function ${name} can give another result each time, and the same input must give the same output`,
      'write the value in Git; for an identifier use deterministicUUID, and for a secret an ExternalSecret',
    );
  }
  const listed = 'write the value out, or use the functions that docs/templates.md lists';
  if (lacking.has(name)) return unsupported(`Capsule's function ${name} is not supported`, listed);
  if (helmOnly.has(name))
    return unsupported(`the function ${name} is Helm's, and Capsule lacks it too`, listed);
  if (name === 'tenant' || name === 'namespace') {
    return unsupported(
      `there is no function ${name}: a Go template reads a value with a dot before it`,
      `write {{ .${name}.metadata.name }}`,
    );
  }
  const meant = nearest(name, functions.keys());
  return unsupported(`there is no function ${quoted(name)}`, meant ? `did you mean ${meant}?` : listed);
}
