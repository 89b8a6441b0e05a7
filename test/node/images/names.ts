/** Built from plugin/Dockerfile. No tag is `latest`, so the kubelet pulls nothing. */
export const image = 'registry.example/capsule-gitops:test';

/** Holds the namespaces of each Pod open. */
export const sandboxImage = 'registry.example/pause:test';
