// Image references: `rules[].enforce.workloads.registries`, `containerRegistries` and `imagePullPolicies`.
import type {Tables} from '../../format/rule-table.js';
import {rowTestsFor} from '../../model/rule-kinds/matcher.js';
import {
  allowListRows,
  type EncodeContext,
  formatScope,
  type Mode,
  ruleTables,
  tableFor,
} from '../../model/rule-kinds/rows.js';
import type {Enforce} from '../../model/types.js';
import {bind, cel, concat, when} from '../cel.js';
import {
  admits,
  ask,
  askAll,
  candidate,
  candidateParts as s,
  refusals,
  type TableCheck,
} from '../table-check.js';
import {indexAdmits} from './image-index.js';

/** `pod/containers` is stored as `containers`. */
export function targetsOf({workloads}: Enforce): string[] {
  return (workloads?.targets ?? []).map(target => target.replace('pod/', ''));
}

export function encodeImages(context: EncodeContext): Tables {
  const {containerRegistries, imagePullPolicies = []} = context.tenant.spec;
  return {
    ...ruleTables(context, {
      name: 'images',
      rowsOf: (enforce, action) =>
        (enforce.workloads?.registries ?? []).flatMap(entry =>
          rowTestsFor(entry, action).map(comparison => ({
            scope: formatScope(targetsOf(enforce)),
            detail: formatScope(action === 'allow' ? entry.policy : []),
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

function registryOf(image: string): string {
  return bind('host', hostOf(image), `host == '' ? 'docker.io' : host`);
}

function fullNameOf(image: string): string {
  const hubName = (path: string): string =>
    `'docker.io/' + (${path}.contains('/') ? '' : 'library/') + ${path}`;
  const rewritten = bind(
    'host',
    `${hostOf(image)}.lowerAscii()`,
    cel`host == '' ? ${hubName(image)}
      : host == 'docker.io' || host == 'index.docker.io' ? ${hubName(`${image}.split('/', 2)[1]`)}
      : host + '/' + ${image}.split('/', 2)[1]`,
  );
  return `(${image}.matches('^[a-z0-9-]*[.:][a-z0-9.:-]*/') && !${image}.contains('docker.io/') ? ${image} : ${rewritten})`;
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

  // The usual Pod has a few containers and no other images. `passes` sees each as `c`.
  const inUsualPod = (passes: string): string => {
    const inEach = (field: string): string => `${spec}.${field}.all(c, has(c.image) && ${passes})`;
    return cel`variables.isUsualPod && ${inEach('containers')}
      && (!has(${spec}.initContainers) || ${inEach('initContainers')})`;
  };
  const isUsualPod = cel`
    size(${spec}.containers) + (has(${spec}.initContainers) ? size(${spec}.initContainers) : 0) <= ${imagesPerPart}
    && !has(${spec}.ephemeralContainers) && (!has(${spec}.volumes) || ${spec}.volumes.all(v, !has(v.image)))`;

  const byRules = {
    table,
    alsoNormal: true,
    shortcut: mode === 'enforce' ? 'variables.indexAdmits' : undefined,
  };
  const part = (index: number): [string, string] => {
    const context = `i / ${imagesPerPart} ${index === imageParts - 1 ? '>=' : '=='} ${index}`;
    const named = candidate({...s, normal: fullNameOf(s.value)});
    const candidates = `variables.images.transformList(i, s, ${context}, ${named})`;
    return [`refusedImages${index}`, refusals({...byRules, candidates})];
  };
  const parts = Array.from({length: imageParts}, (_, index) => part(index));

  const byRegistry = {table: 'registries', onlyNormal: true};
  const pullPolicyPath = `${s.scope} == 'volumes' ? ${s.path}.replace('.reference', '.pullPolicy') : ${s.path} + 'PullPolicy'`;
  const older: TableCheck[] = [
    {
      ...byRegistry,
      candidates: `variables.images.map(s, ${candidate({...s, normal: registryOf(s.value)})})`,
      shortcut: inUsualPod(`[${registryOf('c.image')}].all(host, ${admits(byRegistry, {value: 'host'})})`),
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
    variables: {
      isUsualPod,
      indexAdmits: inUsualPod(indexAdmits('c.image')),
      images,
      ...Object.fromEntries(parts),
    },
    refusals: concat(ask(byRules, concat(...parts.map(([name]) => `variables.${name}`))), ...askAll(others)),
  };
}
