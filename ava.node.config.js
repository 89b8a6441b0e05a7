import base from './ava.config.js';

// `npm run test:node` builds the images that these need. Each file starts a cluster of its own.
export default {...base, files: ['test/node/*.test.ts'], concurrency: 1, timeout: '10m'};
