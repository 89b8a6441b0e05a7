// Image references: `rules[].enforce.workloads.registries`, `containerRegistries` and `imagePullPolicies`.

import {type Mode, tableFor, type Tables} from '../../format/namespace-data.js';
import {ruleKinds} from '../../model/rule-kinds/index.js';
import {allowListRows, type EncodeContext} from '../../model/rule-kinds/rows.js';
import {bind, cel, concat, literal, when} from '../cel.js';
import type {Variables} from '../policy.js';
import {
  type ImageMatches,
  judgedValue,
  matchOf,
  rowColumns,
  rowComment,
  rowsOf,
  type TableCheck,
  testHolds,
} from '../table-check.js';
import {indexAdmits} from './image-index.js';

export function encodeImageFields({tenant}: EncodeContext): Tables {
  const {containerRegistries, imagePullPolicies = []} = tenant.spec;
  return {
    registries: allowListRows('containerRegistries', containerRegistries),
    'pull-policies': allowListRows(
      'imagePullPolicies',
      imagePullPolicies.length > 0 ? {allowed: imagePullPolicies} : undefined,
    ),
  };
}

/** The cost limit is for one expression, so a Pod's images are judged in batches. The last takes all that are left. */
export const imagesPerBatch = 5;
export const imageBatches = 4;

function hostOf(image: string): string {
  return cel`
    // As container runtimes read a reference: its first segment is a host only if it looks like one.
    ${bind(
      'parts',
      `${image}.split('/', 2)`,
      cel`size(parts) == 2 && (parts[0].contains('.') || parts[0].contains(':') || parts[0] == 'localhost'
        || parts[0] != parts[0].lowerAscii()) ? parts[0] : ''`,
    )}`;
}

const registryOf = (host: string): string => `(${host} == '' ? 'docker.io' : ${host})`;

const fullName = bind(
  'host',
  'variables.imageHosts[i].lowerAscii()',
  bind(
    'name',
    `host == '' ? v.value : v.value.split('/', 2)[1]`,
    cel`host in ['', 'docker.io', 'index.docker.io'] ? 'docker.io/' + (name.contains('/') ? '' : 'library/') + name : host + '/' + name`,
  ),
);

/** `spec` is CEL for a Pod's spec, and `path` for where that stands in the object. */
export function imageChecks(
  mode: Mode,
  spec: string,
  path: string,
): {variables: Variables; images: ImageMatches; checks: TableCheck[]} {
  const table = tableFor(mode, ruleKinds['workloads.registries'].list.table);
  const pathTo = (list: string, field: string): string =>
    `${`${path} + '.${list}['`.replace("' + '", '')} + string(i) + '].${field}'`;
  const inContainers = (list: string): string =>
    when(
      `has(${spec}.${list})`,
      `${spec}.${list}.transformList(i, c, ${judgedValue({
        path: pathTo(list, 'image'),
        value: `c.?image.orValue('').trim()`,
        scope: literal(list.toLowerCase()),
        detail: `c.?imagePullPolicy.orValue('')`,
      })})`,
    );
  const volume = judgedValue({
    path: pathTo('volumes', 'image.reference'),
    value: `volume.image.?reference.orValue('').trim()`,
    scope: `'volumes'`,
    detail: `volume.image.?pullPolicy.orValue('')`,
  });

  const batches = Array.from({length: imageBatches}, (_, index) => `imageMatches${index}`);
  const batch = (index: number): string => cel`
    // The API server limits what one expression may cost, so each of these takes ${imagesPerBatch} images, and the last the rest.
    variables.imageValues.transformList(i, v, i / ${imagesPerBatch} ${index === imageBatches - 1 ? '>=' : '=='} ${index},
      ${matchOf(literal(table), 'variables.imageRows', {uses: ['alias']})})`;
  const allBatches = batches
    .map((name, index) =>
      index === 0
        ? `variables.${name}`
        : when(`size(variables.images) > ${index * imagesPerBatch}`, `variables.${name}`),
    )
    .join(' + ');

  const variables = {
    containers: `has(${spec}.initContainers) ? ${spec}.containers + ${spec}.initContainers : ${spec}.containers`,
    isUsualPod: cel`
      // The shortcuts are for a Pod with a few containers and no other images.
      size(variables.containers) <= ${imagesPerBatch} && !has(${spec}.ephemeralContainers)
      && (!has(${spec}.volumes) || ${spec}.volumes.all(volume, !has(volume.image)))`,
    indexAdmits: cel`
      // A shortcut: the table admits an image that starts with an allowed prefix and contains none of the exceptions.
      variables.isUsualPod && variables.containers.all(c, has(c.image) && ${indexAdmits('c.image')})`,
    registriesAdmit: cel`
      // A shortcut: in this table every row but the last allows.
      variables.isUsualPod && ${bind(
        'rows',
        rowsOf('registries'),
        cel`variables.containers.all(c, has(c.image) && [${hostOf('c.image')}].map(host, ${registryOf('host')}).all(registry,
          rows.exists(row, ${rowColumns.action} == 'allow' && ${testHolds('registry')})))`,
      )}`,
    images: cel`
      // Every image of the Pod, with its pull policy as the detail.
      ${concat(
        ...['initContainers', 'containers', 'ephemeralContainers'].map(inContainers),
        when(
          `has(${spec}.volumes)`,
          `${spec}.volumes.transformList(i, volume, has(volume.image), ${volume})`,
        ),
      )}`,
    imageHosts: `variables.images.map(v, ${hostOf('v.value')})`,
    imageValues: cel`
      // The alias is the image's full name, so that a rule against docker.io/library/nginx also stops nginx.
      variables.images.transformList(i, v, ${judgedValue({path: 'v.path', value: 'v.value', scope: 'v.scope', detail: 'v.detail', alias: fullName})})`,
    imageRows: `${rowComment}\n${rowsOf(table)}`,
    ...Object.fromEntries(batches.map((name, index) => [name, batch(index)])),
  };

  const pullPolicyPath = `v.scope == 'volumes' ? v.path.replace('.reference', '.pullPolicy') : v.path + 'PullPolicy'`;
  const checks: TableCheck[] = [
    {
      table: 'registries',
      values: `variables.images.transformList(i, v, ${judgedValue({path: 'v.path', value: 'v.value', compared: registryOf('variables.imageHosts[i]')})})`,
      uses: ['compared'],
      shortcut: 'variables.registriesAdmit',
    },
    {
      table: 'pull-policies',
      values: `variables.images.map(v, ${judgedValue({path: pullPolicyPath, value: 'v.detail'})})`,
      tests: ['is'],
    },
  ];
  const enforces = mode === 'enforce';
  const images = {table, matches: allBatches, shortcut: enforces ? 'variables.indexAdmits' : undefined};
  return {variables, images, checks: enforces ? checks : []};
}
