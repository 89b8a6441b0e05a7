import test from 'ava';
import {proxyFor} from './proxy.js';

const cases: [server: string, noProxy: string, proxied: boolean][] = [
  ['https://api.example', '', true],
  ['https://api.example', '*', false],
  ['https://api.example', 'other, example', false],
  ['https://api.example', '.api.example', true],
  ['https://a.api.example', '*.api.example', false],
  ['https://notapi.example', 'api.example', true],
  ['https://api.example:6443', 'api.example:6443', false],
  ['https://api.example', 'api.example:6443', true],
  ['https://192.0.2.7', '192.0.2.0/24', false],
  ['https://192.0.2.7', '198.51.100.0/24,192.0.2.0/99', true],
  ['https://[2001:db8::1]', '2001:db8::/32', false],
  ['https://[2001:db8::1]', '2001:DB8:0::1', false],
  ['https://[2001:db8::1]:6443', '[2001:db8:0::1]:6443', false],
  ['https://[2001:db8::1]', '2001:db8::2', true],
  ['https://127.0.0.1:6443', '', false],
  ['https://localhost', '', false],
  ['http://api.example', '', false],
];
for (const [server, noProxy, proxied] of cases) {
  test(`${server} with NO_PROXY=${noProxy} is ${proxied ? 'proxied' : 'direct'}`, t => {
    t.is(
      proxyFor({server}, {https_proxy: 'proxy.example:3128', NO_PROXY: noProxy}),
      proxied ? 'http://proxy.example:3128' : undefined,
    );
  });
}

test("the kubeconfig's proxy holds whatever the environment says", t => {
  t.is(
    proxyFor({server: 'https://localhost', 'proxy-url': 'socks5://proxy.example'}, {NO_PROXY: '*'}),
    'socks5://proxy.example',
  );
  t.throws(() => proxyFor({server: 'https://localhost', 'proxy-url': 'nonsense'}, {}), {
    message: /no http, https or socks5 URL/,
  });
});
