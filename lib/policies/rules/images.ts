// Image references: `rules[].enforce.workloads.registries`, `containerRegistries` and `imagePullPolicies`.
import type {Enforce} from '../../model/types.js';
import {bind, cel, concat, hasAnnotation, when} from '../cel.js';
import {candidate, candidateParts as s, type Question, refusals} from '../decide.js';
import {comparisonsFor} from '../matchers.js';
import {allowListRows, type Mode, type Place, ruleTables, scopeOf, tableFor} from '../rows.js';
import type {Tables} from '../table.js';

/** `pod/containers` is stored as `containers`. */
export function targetsOf({workloads}: Enforce): string[] {
  return (workloads?.targets ?? []).map(target => target.replace('pod/', ''));
}

export function encodeImages(place: Place): Tables {
  const {containerRegistries, imagePullPolicies = []} = place.tenant.spec;
  return {
    ...ruleTables(place, {
      name: 'images',
      rowsOf: (enforce, action) =>
        (enforce.workloads?.registries ?? []).flatMap(entry =>
          comparisonsFor(entry, action).map(comparison => ({
            scope: scopeOf(targetsOf(enforce)),
            detail: scopeOf(action === 'allow' ? entry.policy : []),
            ...comparison,
          })),
        ),
    }),
    registries: allowListRows('containerRegistries', containerRegistries),
    'pull-policies': allowListRows(
      'imagePullPolicies',
      imagePullPolicies.length > 0 ? {allowed: imagePullPolicies} : undefined,
    ),
  };
}

/** As container runtimes read a reference: its first segment is a host only if it looks like one. */
function hostOf(image: string): string {
  return bind(
    'parts',
    `${image}.split('/', 2)`,
    cel`size(parts) == 2 && (parts[0].contains('.') || parts[0].contains(':') || parts[0] == 'localhost'
      || parts[0] != parts[0].lowerAscii()) ? parts[0] : ''`,
  );
}

function fullNameOf(image: string): string {
  const hubName = (path: string): string =>
    `'docker.io/' + (${path}.contains('/') ? '' : 'library/') + ${path}`;
  return bind(
    'host',
    `${hostOf(image)}.lowerAscii()`,
    cel`host == '' ? ${hubName(image)}
      : host == 'docker.io' || host == 'index.docker.io' ? ${hubName(`${image}.split('/', 2)[1]`)}
      : host + '/' + ${image}.split('/', 2)[1]`,
  );
}

/** A Pod with more images than this has them judged in parts, since the cost limit is for one expression. */
export const imagesPerPart = 5;
export const imageParts = 4;

type Templates = {spec: string; path: string};

/** `spec` is the CEL for a Pod's spec, and `path` for where it stands in the object. */
export function imageRules(
  mode: Mode,
  {spec, path}: Templates,
): {variables: Record<string, string>; refusals: string; tables: {table: string}[]} {
  const table = tableFor(mode, 'images');
  const inContainers = (field: string): string => {
    const each = candidate({
      path: `${path} + '.${field}[' + string(i) + '].image'`,
      value: `c.?image.orValue('').trim()`,
      scope: `'${field.toLowerCase()}'`,
      detail: `c.?imagePullPolicy.orValue('')`,
    });
    return when(`has(${spec}.${field})`, `${spec}.${field}.transformList(i, c, ${each})`);
  };
  const volume = candidate({
    path: `${path} + '.volumes[' + string(i) + '].image.reference'`,
    value: `v.image.?reference.orValue('').trim()`,
    scope: `'volumes'`,
    detail: `v.image.?pullPolicy.orValue('')`,
  });
  const images = concat(
    ...['initContainers', 'containers', 'ephemeralContainers'].map(inContainers),
    when(`has(${spec}.volumes)`, `${spec}.volumes.transformList(i, v, has(v.image), ${volume})`),
  );

  const part = (index: number): [string, string] => {
    const place = `i / ${imagesPerPart} ${index === imageParts - 1 ? '>=' : '=='} ${index}`;
    const named = candidate({...s, normal: fullNameOf(s.value)});
    const candidates = `variables.images.transformList(i, s, ${place}, ${named})`;
    return [`refusedImages${index}`, refusals({table, candidates, alsoNormal: true})];
  };
  const parts = Array.from({length: imageParts}, (_, index) => part(index));
  const [first = '', ...rest] = parts.map(([name]) => `variables.${name}`);
  const inAllParts = concat(first, when(`size(variables.images) > ${imagesPerPart}`, concat(...rest)));

  const registry = bind('host', hostOf(s.value), `host == '' ? 'docker.io' : host`);
  const pullPolicyPath = `${s.scope} == 'volumes' ? ${s.path}.replace('.reference', '.pullPolicy') : ${s.path} + 'PullPolicy'`;
  const older: Question[] = [
    {
      table: 'registries',
      candidates: `variables.images.map(s, ${candidate({...s, normal: registry})})`,
      tested: s.normal,
    },
    {
      table: 'pull-policies',
      candidates: `variables.images.map(s, ${candidate({path: pullPolicyPath, value: s.detail})})`,
      tests: ['is'],
    },
  ];
  const others = mode === 'enforce' ? older : [];

  return {
    tables: [{table}, ...others],
    variables: {images, ...Object.fromEntries(parts)},
    refusals: concat(
      when(hasAnnotation(table), inAllParts),
      ...others.map(question => when(hasAnnotation(question.table), refusals(question))),
    ),
  };
}
