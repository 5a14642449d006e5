import { execFileSync } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { createServer } from 'node:https';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { decode } from '../../common/domain/reading/encoding.js';
import { parseAllowedHost } from '../../common/infra/net/address-guard.js';
import { Network, type Resolver } from '../../common/infra/net/network.js';
import { transportFailure } from '../../common/infra/net/transport-failure.js';
import { Client } from '../../crawler/fetch/client.js';
import { fetchPage, retryAfterMs } from '../../crawler/fetch/fetch-page.js';
import { GREETING } from '../support/awkward-routes.js';
import { Site } from '../support/site.js';
import { freePort, listen, until } from '../support/wait.js';

let site: Site;
beforeAll(async () => void (site = await Site.start()));
afterAll(() => site.stop());

const toLoopback: Resolver = async () => [{ address: '127.0.0.1', family: 4 }];

async function get(
  path: string,
  { allow = ['127.0.0.1'], resolve = toLoopback, timeoutMs = 30_000 } = {},
) {
  const network = new Network({
    ALLOW_HOSTS: allow.map((entry) => parseAllowedHost(entry)!),
    resolve,
  });
  onTestFinished(() => network.close());
  const fetched = await fetchPage(new URL(path, site.origin).href, {
    send: new Client(network).sender(),
    timeoutMs,
  });
  return fetched.type === 'page' ? decode(fetched.page) : fetched.failure;
}

describe('fetching', () => {
  it('keeps its deadline behind a proxy while the name is being looked up', async () => {
    const resolve: Resolver = () => new Promise(() => undefined);
    const network = new Network({ ALLOW_HOSTS: [], HTTP_PROXY: site.origin, resolve });
    onTestFinished(() => network.close());
    const fetched = await fetchPage('http://site.test/', {
      send: new Client(network).sender(),
      timeoutMs: 50,
    });
    expect(fetched).toMatchObject({ failure: { code: 'timeout' } });
  });

  it.each([
    'plain',
    'gzip',
    'deflate',
    'raw-deflate',
    'brotli',
    'stacked',
    'false-gzip',
    'latin1',
    'big-headers',
    'redirects?left=10',
  ])('gets the page at /%s', async (path) => expect(await get(`/${path}`)).toBe(GREETING));

  it.each(
    Object.entries({
      'cut-gzip': 'cut-off',
      'cut-brotli': 'cut-off',
      'short-body': 'cut-off',
      'no-last-chunk': 'cut-off',
      'broken-deflate': 'bad-response',
      'not-http': 'bad-response',
      bomb: 'too-large',
      endless: 'too-large',
      'redirects?left=11': 'too-many-redirects',
      'redirect-nowhere': 'bad-redirect',
      'redirect-to?url=file:///none': 'bad-redirect',
      'status?code=206': 'http-status',
      'status?code=304': 'http-status',
    }),
  )('reports /%s as the failure %s', async (path, code) => {
    expect(await get(`/${path}`)).toMatchObject({ code });
    await until(() => site.inFlight === 0, 'the connection to be let go');
  });

  it.each(['trickle', 'no-answer'])('ends /%s at the deadline of the whole fetch', async (path) => {
    expect(await get(`/${path}`, { timeoutMs: 300 })).toEqual({ code: 'timeout' });
    await until(() => site.inFlight === 0, 'the connection to be let go');
  });

  it('applies the same deadline to a DNS lookup that hangs', async () => {
    const resolve = () => new Promise<never>(() => undefined);
    expect(await get('http://site.test/', { resolve, timeoutMs: 100 })).toEqual({
      code: 'timeout',
    });
  });

  it('follows a redirect to a path in UTF-8', async () => {
    site.page('found', '/caf%C3%A9');
    const location = Buffer.from('/café').toString('latin1');
    const { url } = site.page((_, response) => response.writeHead(302, { location }).end());
    expect(await get(url)).toBe('found');
  });

  it('passes Retry-After on, for 429 and 503 only', async () => {
    expect(await get('/status?code=429&wait=7')).toEqual({
      code: 'http-status',
      status: 429,
      retryAfterMs: 7000,
    });
    expect(await get('/status?code=503&wait=7')).toMatchObject({ retryAfterMs: 7000 });
    expect(await get('/status?code=404&wait=7')).toEqual({ code: 'http-status', status: 404 });
    expect(
      retryAfterMs('Fri, 01 Jan 2021 00:01:00 GMT', 'Fri, 01 Jan 2021 00:00:00 GMT', Date.now()),
    ).toBe(60_000);
    expect([retryAfterMs('-1', undefined, 0), retryAfterMs('soon', undefined, 0)]).toEqual([
      undefined,
      undefined,
    ]);
  });

  it('names a closed port, an unknown name and an expired certificate', async () => {
    expect(await get(`http://127.0.0.1:${await freePort()}/`)).toEqual({ code: 'refused' });
    const coded = (code: string) => Object.assign(new Error(code), { code });
    expect(
      await get('http://site.test/', { resolve: () => Promise.reject(coded('ENOTFOUND')) }),
    ).toEqual({ code: 'name-not-found' });
    expect(transportFailure(coded('CERT_HAS_EXPIRED')).failure.code).toBe('certificate-expired');
  });

  it('refuses a self-signed certificate, and https to a plain port', async () => {
    const args = 'req -x509 -newkey rsa:2048 -nodes -keyout - -subj /CN=site.test'.split(' ');
    const pem = execFileSync('openssl', args, { stdio: ['ignore', 'pipe', 'ignore'] });
    const server = createServer({ key: pem, cert: pem }, (_, response) => response.end('secret'));
    onTestFinished(() => void server.close());
    expect(await get(`https://site.test:${await listen(server)}/`)).toEqual({
      code: 'certificate-invalid',
      certificate: {
        host: expect.stringMatching(/^site\.test:/),
        sha256: new X509Certificate(pem).fingerprint256,
      },
    });
    expect(await get(`https://127.0.0.1:${site.port}/`)).toEqual({ code: 'tls' });
  });
});

describe('the address guard, against our own loopback server', () => {
  it.each(['127.0.0.1', '2130706433', '0x7f.1', '[::ffff:127.0.0.1]', 'site.test'])(
    'never connects to %s unless it is allowed',
    async (host) => {
      const page = site.page('inside');
      const url = page.url.replace('127.0.0.1', host);
      expect(await get(url, { allow: [] })).toMatchObject({ code: 'private-address' });
      expect(page.hits).toEqual([]);
    },
  );

  it('checks every hop of a redirect', async () => {
    const page = site.page('inside');
    const via = (target: string) => `http://allowed.test:${site.port}/redirect-to?url=${target}`;
    const allow = ['allowed.test'];
    expect(await get(via(page.url), { allow })).toEqual({
      code: 'private-address',
      detail: '127.0.0.1',
    });
    expect(await get(via(page.url.replace('127.0.0.1', 'other.test')), { allow })).toMatchObject({
      code: 'private-address',
    });
    expect(page.hits).toEqual([]);
    expect(await get(via('/plain'), { allow })).toBe(GREETING);
  });

  it('checks a host name before passing it to a proxy', async () => {
    const answers = { 'open.test': '1.1.1.1', 'inner.test': '10.0.0.1' };
    const resolve = async (host: string) =>
      answers[host]
        ? [{ address: answers[host], family: 4 }]
        : Promise.reject(new Error('unknown'));
    const network = new Network({ ALLOW_HOSTS: [], HTTP_PROXY: 'http://proxy.test', resolve });
    const hosts = [
      'open.test',
      'unknown.test',
      'inner.test',
      '10.0.0.1',
      'intranet',
      'db.internal',
    ];
    const verdicts = await Promise.all(
      hosts.map((host) =>
        network.vettedProxy(new URL(`http://${host}/`)).then(Boolean, () => false),
      ),
    );
    expect(verdicts).toEqual([true, true, false, false, false, false]);
  });

  it('connects only to the address that it checked', async () => {
    let lookups = 0;
    const resolve = async () => (
      lookups++,
      ['127.0.0.1', '127.0.0.2'].map((address) => ({ address, family: 4 }))
    );
    expect(
      await get(`http://site.test:${site.port}/plain`, { allow: ['127.0.0.2'], resolve }),
    ).toEqual({ code: 'refused' });
    expect(lookups).toBe(1);
  });
});
