// A Git server in a Pod of our image, which only the node's own network reaches.
import {succeeded} from './control-plane.js';
import {deployment, idle, type NodeCluster} from './node.js';

const port = 8080;

// Kustomize fetches with --depth, which takes Git's smart protocol.
const server = String.raw`
  process.chdir(fs.mkdtempSync('/tmp/git-'));
  for (const [file, text] of Object.entries(JSON.parse(process.argv[1]))) {
    fs.mkdirSync(path.dirname(file), {recursive: true});
    fs.writeFileSync(file, text);
  }
  child_process.execSync('git init -b main && git add . && git -c user.name=test -c user.email=test@example.com commit -m Start');

  http.createServer((request, response) => {
    const advertises = request.url.endsWith('/info/refs?service=git-upload-pack');
    if (!advertises && !request.url.endsWith('/git-upload-pack')) return response.writeHead(404).end();
    response.setHeader('content-type', 'application/x-git-upload-pack-' + (advertises ? 'advertisement' : 'result'));
    if (advertises) response.write('001e# service=git-upload-pack\n0000');
    const git = child_process.spawn('git', ['upload-pack', '--stateless-rpc', ...(advertises ? ['--advertise-refs'] : []), '.']);
    if (!advertises) request.pipe(git.stdin);
    git.stdout.pipe(response);
  }).listen(${port});`;

/** Serves a repository whose branch `main` has these files, and returns its address. */
export async function serveGit(cluster: NodeCluster, files: Record<string, string>) {
  const container = {
    ...idle,
    command: ['node', '-e', server, JSON.stringify(files)],
    readinessProbe: {tcpSocket: {port}, periodSeconds: 1},
  };
  succeeded(await cluster.create(deployment('default', 'git', {containers: [container]})));
  const [{status}] = await cluster.rolledOut('default', 'git');
  return `http://${status.podIP}:${port}/platform/tenants.git`;
}
