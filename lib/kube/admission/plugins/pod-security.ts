// The Pod Security Standards, which a namespace turns on with labels. Tenants commonly set them.
import {formatPath} from '../../../util/field-path.js';
import {isRecord} from '../../../util/json.js';
import type {Json} from '../../cel/types.js';
import {containersOf} from '../../core/pod.js';
import type {Pod} from '../../core/types.js';
import {type AdmissionRun, creates, namespaceOf} from '../review.js';
import type {JsonObject} from '../shapes.js';
import type {PodSecurityReason} from '../types.js';

type PodField = {path: string; value: unknown};
type FailedCheck = PodField & Pick<PodSecurityReason, 'check' | 'allowed' | 'fix'>;

const capabilities =
  'AUDIT_WRITE CHOWN DAC_OVERRIDE FOWNER FSETID KILL MKNOD NET_BIND_SERVICE SETFCAP SETGID SETPCAP SETUID SYS_CHROOT';
const volumeTypes =
  'configMap csi downwardAPI emptyDir ephemeral image persistentVolumeClaim projected secret';
const sysctlsSince = {
  0: 'kernel.shm_rmid_forced net.ipv4.ip_local_port_range net.ipv4.tcp_syncookies net.ipv4.ping_group_range net.ipv4.ip_unprivileged_port_start',
  27: 'net.ipv4.ip_local_reserved_ports',
  29: 'net.ipv4.tcp_keepalive_time net.ipv4.tcp_fin_timeout net.ipv4.tcp_keepalive_intvl net.ipv4.tcp_keepalive_probes',
  32: 'net.ipv4.tcp_rmem net.ipv4.tcp_wmem',
};
const profiles = ['RuntimeDefault', 'Localhost'];

export function checkPodSecurity(review: AdmissionRun): void {
  if (!creates(review, 'Pod') && !needsSecondLook(review)) return;
  const labels = namespaceOf(review).metadata.labels ?? {};
  const reasonsFor = (mode: string): PodSecurityReason[] => {
    const level = labels[`pod-security.kubernetes.io/${mode}`];
    if (level !== 'baseline' && level !== 'restricted') return [];
    const version = labels[`pod-security.kubernetes.io/${mode}-version`] ?? 'latest';
    const minor = Number(/^v1\.(\d+)$/.exec(version)?.[1] ?? Infinity);
    const verb = mode === 'enforce' ? 'violates' : 'would violate';
    return violations(review.object as Pod, level === 'restricted', minor).map(({value, ...rest}) => ({
      ...rest,
      stage: 'pod-security',
      level: `${level}:${version}`,
      message: `${verb} PodSecurity "${level}:${version}": ${rest.check}`,
      value: value === undefined || typeof value === 'object' ? undefined : String(value),
    }));
  };
  const refused = reasonsFor('enforce');
  review.reasons.push(...refused);
  if (refused.length === 0) review.warnings.push(...reasonsFor('warn'));
}

/** The names of the checks of the level `restricted` that a Pod fails. */
export function podSecurityChecks(pod: Pod): string[] {
  return [...new Set(violations(pod, true, Infinity).map(({check}) => check))];
}

/** An update is judged only if it changes the images. */
function needsSecondLook({type, object, oldObject}: AdmissionRun): boolean {
  if (type.apiVersion !== 'v1' || type.kind !== 'Pod' || !object || !oldObject) return false;
  const images = (pod: JsonObject): string =>
    allContainers(pod as Pod)
      .map(each => each.value.image)
      .join(' ');
  return images(object) !== images(oldObject);
}

function allContainers({spec}: Pod): {path: string; value: JsonObject & {image?: string}}[] {
  const found = containersOf(spec, ['initContainers', 'containers', 'ephemeralContainers']);
  return found.map(({container, path}) => ({path, value: container}));
}

/** The values at a dotted path below each field, through lists too. One that is absent is undefined. */
function below(fields: PodField[], dotted: string): PodField[] {
  const step = ({path, value}: PodField, name: string): PodField[] => {
    const [at, inner] = [`${path}.${name}`, isRecord(value) ? value[name] : undefined];
    if (!Array.isArray(inner)) return [{path: at, value: inner}];
    return inner.map((item: unknown, index) => ({path: `${at}[${index}]`, value: item}));
  };
  return dotted.split('.').reduce((found, name) => found.flatMap(field => step(field, name)), fields);
}

function violations(pod: Pod, restricted: boolean, minor: number): FailedCheck[] {
  const found: FailedCheck[] = [];
  const flag = (check: string, fields: PodField[], allowed: string, fix?: FailedCheck['fix']): void =>
    void found.push(...fields.map(field => ({...field, check, allowed, fix})));
  /** Each field must be unset, or have one of the values. */
  const only = (check: string, fields: PodField[], values: unknown[]): void => {
    const others = fields.filter(({value}) => value !== undefined && !values.includes(value));
    flag(check, others, [...values, 'unset'].join(', '), {});
  };
  const unset = (fields: PodField[]): PodField[] => fields.filter(({value}) => value === undefined);

  const spec = [{path: 'spec', value: pod.spec}];
  const containers = allContainers(pod);
  const ofPod = (field: string): PodField[] => below(spec, `securityContext.${field}`);
  const ofContainers = (field: string): PodField[] => below(containers, `securityContext.${field}`);
  const ofBoth = (field: string): PodField[] => [...ofPod(field), ...ofContainers(field)];
  /** Set on the Pod, or else on every container. */
  const required = (check: string, field: string, values: Json[]): void => {
    if (unset(ofPod(field)).length > 0)
      flag(check, unset(ofContainers(field)), values.join(', '), {value: values[0]});
    const others = ofBoth(field).filter(({value}) => value !== undefined && !values.includes(value as Json));
    flag(check, others, values.join(', '), {value: values[0]});
  };
  const ownUsers = minor >= 35 && pod.spec['hostUsers'] === false;
  const isWindows = minor >= 25 && below(spec, 'os.name')[0]?.value === 'windows';
  const strict = (since: number): boolean => restricted && minor >= since;

  only('forbidden AppArmor profile', ofBoth('appArmorProfile.type'), profiles);
  for (const [key, value] of Object.entries(pod.metadata.annotations ?? {})) {
    if (!key.startsWith('container.apparmor.security.beta.kubernetes.io/')) continue;
    const fields = /^(|runtime\/default|localhost\/.*)$/.test(value)
      ? []
      : [{path: formatPath(['metadata', 'annotations', key]), value}];
    flag('forbidden AppArmor profile', fields, 'runtime/default, localhost/…', {value: 'runtime/default'});
  }
  if (!strict(22))
    only('non-default capabilities', ofContainers('capabilities.add'), capabilities.split(' '));
  for (const field of ['hostNetwork', 'hostPID', 'hostIPC'])
    only('host namespaces', below(spec, field), [false]);
  if (!restricted) only('hostPath volumes', below(spec, 'volumes.hostPath'), []);
  only('hostPort', below(containers, 'ports.hostPort'), []);
  const handlers = [
    'livenessProbe',
    'readinessProbe',
    'startupProbe',
    'lifecycle.postStart',
    'lifecycle.preStop',
  ];
  for (const handler of minor >= 34 ? handlers : []) {
    const hosts = ['httpGet', 'tcpSocket'].flatMap(way => below(containers, `${handler}.${way}.host`));
    only('probe or lifecycle host', hosts, []);
  }
  only('privileged', ofContainers('privileged'), [false]);
  if (restricted || !ownUsers) only('procMount', ofContainers('procMount'), ['Default']);
  const seLinuxTypes = ['container_t', 'container_init_t', 'container_kvm_t'];
  only(
    'seLinuxOptions',
    ofBoth('seLinuxOptions.type'),
    seLinuxTypes.concat(minor >= 31 ? 'container_engine_t' : []),
  );
  only('seLinuxOptions', [...ofBoth('seLinuxOptions.user'), ...ofBoth('seLinuxOptions.role')], []);
  if (!restricted && minor >= 19) only('seccompProfile', ofBoth('seccompProfile.type'), profiles);
  const sysctls = Object.entries(sysctlsSince).flatMap(([since, names]) =>
    minor >= +since ? names.split(' ') : [],
  );
  only('forbidden sysctls', ofPod('sysctls.name'), sysctls);
  only('hostProcess', ofBoth('windowsOptions.hostProcess'), [false]);
  if (!restricted) return found;

  if (strict(8) && !isWindows) {
    const escalating = ofContainers('allowPrivilegeEscalation').filter(({value}) => value !== false);
    flag('allowPrivilegeEscalation != false', escalating, 'false', {value: false});
  }
  if (strict(22) && !isWindows) {
    const keeping = containers.filter(
      each => !below([each], 'securityContext.capabilities.drop').some(({value}) => value === 'ALL'),
    );
    const fields = keeping.map(({path}) => ({
      path: `${path}.securityContext.capabilities.drop`,
      value: undefined,
    }));
    flag('unrestricted capabilities', fields, '["ALL"]', {value: ['ALL']});
    only('unrestricted capabilities', ofContainers('capabilities.add'), ['NET_BIND_SERVICE']);
  }
  const safe = volumeTypes.split(' ');
  const volumes = below(spec, 'volumes').filter(
    ({value}) => isRecord(value) && !safe.some(type => type in value),
  );
  flag('restricted volume types', volumes, safe.join(', '));
  if (!ownUsers) required('runAsNonRoot != true', 'runAsNonRoot', [true]);
  if (strict(23) && !ownUsers)
    flag(
      'runAsUser=0',
      ofBoth('runAsUser').filter(({value}) => value === 0),
      'any user but 0',
      {value: 1000},
    );
  if (strict(19) && !isWindows) required('seccompProfile', 'seccompProfile.type', profiles);
  return found;
}
