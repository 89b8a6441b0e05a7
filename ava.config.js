export default {
  files: ['{cmd,lib,scripts,test}/**/*.test.ts', '!test/cluster/**', '!test/node/*.test.ts'],
  extensions: {ts: 'module'},
  nodeArguments: ['--import=tsx'],
  workerThreads: false,
  timeout: '5m',
};
