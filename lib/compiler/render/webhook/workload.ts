// The webhook's Pods and their certificate. With `webhook.url` it runs elsewhere, and only the certificate remains.
import {isIP} from 'node:net';
import manifest from '../../../../package.json' with {type: 'json'};
import {strategicMerge} from '../../../kube/admission/strategic-merge.js';
import type {KubeObject} from '../../../kube/core/object.js';
import {withSortedKeys} from '../../../util/json.js';
import {addressOf} from '../../../util/project-address.js';
import {certificateSecret, webhookName, webhookNamespace} from '../../format/names.js';
import type {Settings} from '../../model/types.js';
import {hostOf, webhookPort} from './config.js';

/** What a release publishes. The environment is left out, since the same input must give the same bytes. */
const defaultImage = (): string => `${addressOf({}).image}:${manifest.version}`;

export const podLabels = {'app.kubernetes.io/name': webhookName};
const metadata = {name: webhookName, namespace: webhookNamespace, labels: podLabels};

export function workloadObjects(settings: Settings): KubeObject[] {
  const {url, certificate} = settings.webhook;
  return [
    ...(url ? [] : [deployment(settings), service, disruptionBudget]),
    ...(certificate === 'cert-manager' ? certManagerObjects(settings) : []),
  ];
}

function probe(path: string, periodSeconds: number, failureThreshold: number): object {
  return {
    httpGet: {path, port: 'https', scheme: 'HTTPS'},
    periodSeconds,
    timeoutSeconds: 5,
    failureThreshold,
  };
}

/** Our Pod template with the patch from Settings, and what is wrong with that patch. */
export function podTemplateOf({
  image = defaultImage(),
  port = webhookPort,
  podTemplate = {},
}: Settings['webhook']): ReturnType<typeof strategicMerge> {
  const container = {
    name: webhookName,
    image,
    // Not in `args`, which a patch would replace.
    command: [webhookName, ...(port === webhookPort ? [] : [`--listen=:${port}`])],
    ports: [{name: 'https', containerPort: port, protocol: 'TCP'}],
    // Nothing answers before there is a certificate, and cert-manager may take a while.
    startupProbe: probe('/healthz', 2, 150),
    livenessProbe: probe('/healthz', 10, 3),
    readinessProbe: probe('/readyz', 2, 3),
    resources: {requests: {cpu: '50m', memory: '128Mi'}, limits: {memory: '1Gi'}},
    securityContext: {
      allowPrivilegeEscalation: false,
      capabilities: {drop: ['ALL']},
      readOnlyRootFilesystem: true,
    },
  };
  const apart = {
    maxSkew: 1,
    topologyKey: 'kubernetes.io/hostname',
    whenUnsatisfiable: 'ScheduleAnyway',
    labelSelector: {matchLabels: podLabels},
  };
  const template = {
    metadata: {labels: podLabels},
    spec: {
      serviceAccountName: webhookName,
      securityContext: {runAsNonRoot: true, seccompProfile: {type: 'RuntimeDefault'}},
      topologySpreadConstraints: [apart],
      containers: [container],
    },
  };
  return strategicMerge(template, withSortedKeys(podTemplate), 'core/v1.PodTemplateSpec');
}

function deployment({webhook}: Settings): KubeObject {
  return {
    apiVersion: 'apps/v1',
    kind: 'Deployment',
    metadata,
    spec: {
      replicas: webhook.replicas ?? 2,
      selector: {matchLabels: podLabels},
      strategy: {type: 'RollingUpdate', rollingUpdate: {maxSurge: 1, maxUnavailable: 0}},
      template: podTemplateOf(webhook).merged,
    },
  };
}

const service: KubeObject = {
  apiVersion: 'v1',
  kind: 'Service',
  metadata,
  spec: {selector: podLabels, ports: [{name: 'https', port: 443, targetPort: 'https', protocol: 'TCP'}]},
};

const disruptionBudget: KubeObject = {
  apiVersion: 'policy/v1',
  kind: 'PodDisruptionBudget',
  metadata,
  // A replica that is broken anyway must not hold up the drain of its node.
  spec: {maxUnavailable: 1, selector: {matchLabels: podLabels}, unhealthyPodEvictionPolicy: 'AlwaysAllow'},
};

/** A lasting authority of its own, so that `caBundle` stays the same when the serving certificate is renewed. */
function certManagerObjects(settings: Settings): KubeObject[] {
  const object = (kind: string, suffix: string, spec: object): KubeObject => ({
    apiVersion: 'cert-manager.io/v1',
    kind,
    metadata: {...metadata, name: webhookName + suffix},
    spec,
  });
  const issuedBy = (suffix: string): object => ({issuerRef: {kind: 'Issuer', name: webhookName + suffix}});
  const authority = `${webhookName}-ca`;
  const host = hostOf(settings);
  return [
    object('Issuer', '-root', {selfSigned: {}}),
    object('Certificate', '-ca', {
      isCA: true,
      commonName: authority,
      duration: '87600h0m0s',
      secretName: authority,
      ...issuedBy('-root'),
    }),
    object('Issuer', '', {ca: {secretName: authority}}),
    object('Certificate', '', {
      [isIP(host) ? 'ipAddresses' : 'dnsNames']: [host],
      secretName: certificateSecret,
      ...issuedBy(''),
    }),
  ];
}
