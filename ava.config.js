export default {
  files: ['{cmd,lib,scripts,test}/**/*.test.ts', '!test/cluster/**'],
  extensions: {ts: 'module'},
  nodeArguments: ['--import=tsx'],
  workerThreads: false,
  timeout: '5m',
};
