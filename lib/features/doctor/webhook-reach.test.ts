import test from 'ava';
import {likelyCause} from './webhook-reach.js';

// The causes that a control plane on loopback cannot show. test/cluster/doctor-webhook.test.ts has the others.
const cases: [string, RegExp][] = [
  ['no endpoints available for service "capsule-webhook"', /no ready Pod.*describe service/],
  ['context deadline exceeded', /firewall.*port 9443 .*webhook\.port/],
  ['dial tcp: lookup hook.example: no such host', /does not resolve/],
  ['No agent available', /no way to that address.*Konnectivity/],
  ['the server could not find the requested resource', /something else answers/],
];
for (const [failure, words] of cases) {
  test(`names the cause of: ${failure}`, t => {
    const call = 'Post "https://capsule-webhook.capsule-gitops-system.svc:443/namespaces?timeout=5s": ';
    t.regex(likelyCause(call + failure, {port: 9443}).join(' '), words);
  });
}
