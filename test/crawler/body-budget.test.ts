import { expect, it, onTestFinished } from 'vitest';
import { parseAllowedHost } from '../../common/infra/net/address-guard.js';
import { Network } from '../../common/infra/net/network.js';
import { BodyBudget } from '../../crawler/fetch/body-budget.js';
import { Client } from '../../crawler/fetch/client.js';
import { fetchPage } from '../../crawler/fetch/fetch-page.js';
import { Site } from '../support/site.js';

const MIB = 1 << 20;

async function setUp() {
  const site = await Site.start();
  const names: string[] = [];
  const resolve = async (name: string) => (names.push(name), [{ address: '127.0.0.1', family: 4 }]);
  const network = new Network({ ALLOW_HOSTS: [parseAllowedHost('127.0.0.1')!], resolve });
  onTestFinished(() => (site.stop(), network.close()));
  return { site, network, names };
}

it('holds large bodies to a shared budget, and still gets all of them', async () => {
  const { site, network } = await setUp();
  const { url } = site.page('x'.repeat(4 * MIB));
  const budget = new BodyBudget(2 * MIB, MIB / 16);
  let most = 0;
  const sizes = await Promise.all(
    Array.from({ length: 16 }, async () => {
      const share = budget.share();
      const fetched = await fetchPage(url, { send: new Client(network).sender(), share });
      most = Math.max(most, budget.used);
      share.release();
      return fetched['page']?.body.length;
    }),
  );
  expect(sizes).toEqual(Array(16).fill(4 * MIB));
  expect([most < 10 * MIB, budget.used]).toEqual([true, 0]);
});

it('resolves a host name once, and reuses its connection', async () => {
  const { site, network, names } = await setUp();
  const ports = new Set();
  site.page(({ socket }, response) => (ports.add(socket.remotePort), response.end('Hi')), '/kept');
  site.page((_, response) => response.writeHead(200, { connection: 'close' }).end('Hi'), '/closed');
  for (const path of ['/closed', '/closed', ...Array(10).fill('/kept')])
    expect(
      (
        await fetchPage(`http://site.test:${site.port}${path}`, {
          send: new Client(network).sender(),
        })
      ).type,
    ).toBe('page');
  expect(names).toEqual(['site.test']);
  // The next request can begin just before the last one's socket is free again.
  expect(ports.size).toBeLessThanOrEqual(2);
});
