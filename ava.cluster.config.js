import base from './ava.config.js';

// Each file starts a control plane of its own, so only two run at once.
export default {...base, files: ['test/cluster/**/*.test.ts'], concurrency: 2, timeout: '15m'};
