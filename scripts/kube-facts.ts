// Writes lib/kube/admission/generated/ from the Kubernetes release that test/control-plane/go.mod pins.
// Run it after changing that release: npx tsx scripts/kube-facts.ts
import {execFileSync} from 'node:child_process';
import {writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {goTypeOf} from '../lib/kube/admission/shapes.js';
import {apiVersionOf, builtInKinds} from '../lib/kube/core/kinds.js';
import type {KubeObject} from '../lib/kube/core/object.js';
import {startControlPlane} from '../test/control-plane/start.js';
import {readShapes} from './kube-shapes.js';

const folder = 'lib/kube/admission/generated';

function moduleFolder(name: string): string {
  const output = execFileSync('go', ['mod', 'download', '-json', name], {
    cwd: 'test/control-plane',
    encoding: 'utf8',
  });
  return (JSON.parse(output) as {Dir: string}).Dir;
}

const [api, machinery] = [moduleFolder('k8s.io/api'), moduleFolder('k8s.io/apimachinery')];
// These two have their types in other modules, and no defaults that a policy would read.
const kinds = builtInKinds.filter(({group}) => !/^api(extensions|registration)\./.test(group));
const roots = kinds.map(info => goTypeOf({apiVersion: apiVersionOf(info), kind: info.kind}));
const shapes = readShapes(
  name => (name === 'meta/v1' ? join(machinery, 'pkg/apis', name) : join(api, name)),
  [...roots, 'autoscaling/v1.HorizontalPodAutoscaler'],
);
const lines = Object.entries(shapes).map(([name, fields]) => `"${name}":${JSON.stringify(fields)}`);
writeFileSync(join(folder, 'shapes.json'), `{\n${lines.sort().join(',\n')}\n}\n`);

const plane = await startControlPlane();
const objects: KubeObject[] = [];
for (const kind of ['ClusterRole', 'ClusterRoleBinding', 'Role', 'RoleBinding', 'PriorityClass']) {
  const info = builtInKinds.find(each => each.kind === kind);
  if (!info) throw new Error(`${kind} is no built-in kind`);
  const apiVersion = apiVersionOf(info);
  const {body} = await plane.request('GET', `/apis/${apiVersion}/${info.resource}`);
  for (const {metadata, description, ...rest} of body.items as KubeObject[]) {
    const {name, namespace, labels} = metadata;
    if (rest['aggregationRule']) delete rest['rules'];
    objects.push({...rest, apiVersion, kind, metadata: {name, namespace, labels}});
  }
}
await plane.stop();
writeFileSync(
  join(folder, 'bootstrap.json'),
  `[\n${objects.map(each => JSON.stringify(each)).join(',\n')}\n]\n`,
);
