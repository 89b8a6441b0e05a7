import {type Editor, tenantNamed} from './edit.js';
import {changeManifest, type Manifest} from './manifests.js';

const field = ['spec', 'cordoned'];
// Before v1beta2 there was no field. v1alpha1 had this label; v1beta1 had it too, and later the annotation.
const label = ['metadata', 'labels', 'capsule.clastix.io/cordon'];
const annotation = ['metadata', 'annotations', 'capsule.clastix.io/cordon'];

export function cordonEditor(name: string, cordoned: boolean): Editor {
  return (model, draft) => {
    const tenant = tenantNamed(model, name);
    if ((tenant.spec.cordoned ?? false) === cordoned)
      return {needless: `tenant ${name} is ${cordoned ? 'already' : 'not'} cordoned`};
    return {
      subject: `${cordoned ? 'Cordon' : 'Uncordon'} tenant ${name}`,
      branch: `${cordoned ? 'cordon' : 'uncordon'}-${name}`,
      target: tenant.source.value,
      fields: [field, label, annotation],
      attempts: changeManifest(draft, tenant.source, manifest => write(manifest, cordoned)),
      tookEffect: after => (tenantNamed(after, name).spec.cordoned ?? false) === cordoned,
    };
  };
}

function write(manifest: Manifest, cordoned: boolean): void {
  if (manifest.apiVersion.endsWith('/v1beta2')) {
    manifest.set(field, cordoned);
  } else if (!cordoned) {
    manifest.remove(label);
    manifest.remove(annotation);
  } else if (manifest.apiVersion.endsWith('/v1alpha1')) {
    manifest.set(label, 'enabled');
  } else {
    manifest.set(annotation, 'true');
  }
}
