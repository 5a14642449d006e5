import { once } from 'node:events';
import http2 from 'node:http2';
import https from 'node:https';
import { connect, createServer, type Server } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import tls from 'node:tls';
import { Worker } from 'node:worker_threads';
import zlib from 'node:zlib';
import { chromium, type Browser } from 'playwright-core';
import { Server as Proxy } from 'proxy-chain';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { decode } from '../../common/domain/reading/encoding.js';
import { parseAllowedHost } from '../../common/infra/net/address-guard.js';
import { Network } from '../../common/infra/net/network.js';
import { transportFailure } from '../../common/infra/net/transport-failure.js';
import { decompress } from '../../crawler/fetch/body.js';
import { Client } from '../../crawler/fetch/client.js';
import { fetchPage } from '../../crawler/fetch/fetch-page.js';
import { makeCertificate, root } from '../support/certificates.js';
import { CHROMIUM } from '../support/chromium.js';
import { BROKEN, SLOPPY, TEXT } from '../support/raw-responses.js';
import { Site } from '../support/site.js';
import { listen, until } from '../support/wait.js';

function fetcher({ allow = '127.0.0.1', delayMs = 0, ...guard }: Record<string, unknown> = {}) {
  const network = new Network({ ALLOW_HOSTS: [parseAllowedHost(String(allow))!], ...guard });
  onTestFinished(() => network.close());
  const client = new Client(network, Number(delayMs));
  return async (url: string, choices = {}, timeoutMs?: number) => {
    const fetched = await fetchPage(url, { send: client.sender(choices), timeoutMs });
    return fetched.type === 'page' ? decode(fetched.page) : fetched.failure;
  };
}

async function serve(server: Server, scheme = 'https') {
  const sockets = new Set<{ destroy(): void }>();
  server.on('connection', (socket) => sockets.add(socket.on('error', () => undefined)));
  onTestFinished(() => void (server.close(), sockets.forEach((one) => one.destroy())));
  return `${scheme}://127.0.0.1:${await listen(server)}/`;
}

/** Answers every request with these bytes, in pieces of this size. */
async function serveRaw(response: string, pieceSize = Infinity) {
  const requests: number[] = [];
  async function answer(socket) {
    requests.push(performance.now());
    for (let at = 0; at < response.length; at += pieceSize, await sleep(1))
      socket.write(response.slice(at, at + pieceSize), 'latin1');
    socket.end();
  }
  const server = createServer({ noDelay: true }, (socket) =>
    socket.once('data', () => void answer(socket)),
  );
  return { url: await serve(server, 'http'), requests };
}

describe.skipIf(!CHROMIUM)('the same bytes, sent to Chromium and to us', () => {
  let browser: Browser;
  beforeAll(async () => void (browser = await chromium.launch({ executablePath: CHROMIUM })));
  afterAll(() => browser.close());

  it('are read by both, or by neither', async () => {
    const [page, get] = [await browser.newPage(), fetcher()];
    const [byChromium, byUs]: string[][] = [[], []];
    for (const [name, response] of Object.entries({ ...SLOPPY, ...BROKEN })) {
      const { url } = await serveRaw(response);
      const shown = await page.goto(url, { timeout: name in BROKEN ? 1000 : 60_000 }).then(
        () => page.innerText('body'),
        () => '',
      );
      if (shown === TEXT) byChromium!.push(name);
      const ours = await get(url);
      if (typeof ours === 'string')
        byUs!.push(ours === `<p>${TEXT}</p>` ? name : `${name}: ${ours}`);
    }
    expect(byChromium).toEqual(Object.keys(SLOPPY));
    expect(byUs).toEqual(Object.keys(SLOPPY));
  });
});

describe('a sloppy response', () => {
  it.each(['LF-only chunks', 'a folded header'])(
    'is read a few bytes at a time: %s',
    async (name) => expect(await fetcher()((await serveRaw(SLOPPY[name]!, 3)).url)).toContain(TEXT),
  );

  it('costs a second request once, after a pause', async () => {
    const [{ url, requests }, get] = [
      await serveRaw(SLOPPY['two equal lengths']!),
      fetcher({ delayMs: 200 }),
    ];
    await get(url);
    expect(requests[1]! - requests[0]!).toBeGreaterThan(190);
    expect(await get(url)).toContain(TEXT);
    expect(requests).toHaveLength(3);
  });

  it.each(['a header of 100 KB', 'a space in a header name'])(
    'is read through a proxy: %s',
    async (name) => {
      const proxy = await serveRaw(SLOPPY[name]!);
      expect(await fetcher({ HTTP_PROXY: proxy.url })('http://127.0.0.1:9/')).toContain(TEXT);
    },
  );

  it('is not taken for whole if a later gzip member is cut', () => {
    const members = Buffer.concat([zlib.gzipSync('One'), zlib.gzipSync(TEXT).subarray(0, -12)]);
    expect(() => decompress(members, 'gzip')).toThrow('unexpected end');
  });
});

describe('zstd', () => {
  // One frame with one block that is not compressed.
  const frame = (text: string) =>
    Buffer.concat([
      Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0x20, text.length, (text.length << 3) | 1, 0, 0]),
      Buffer.from(text),
    ]);

  function failureOf(bytes: Buffer, maxBytes?: number) {
    try {
      return decompress(bytes, 'zstd', maxBytes).toString();
    } catch (error) {
      return transportFailure(error).failure.code;
    }
  }

  it('is asked for, and read', async () => {
    const site = await Site.start();
    onTestFinished(() => site.stop());
    const { url } = site.page((_, response) =>
      response
        .setHeader('content-encoding', 'zstd')
        .end(Buffer.concat([frame('One '), frame('two')])),
    );
    expect(await fetcher()(url)).toEqual('One two');
    expect(site.requests[0]!.headers['accept-encoding']).toContain('zstd');
  });

  it('is not taken for whole if it is cut', () =>
    expect(failureOf(frame('One two').subarray(0, -2))).toBe('cut-off'));

  it('is not taken for whole if its second frame is cut', () =>
    expect(failureOf(Buffer.concat([frame('One'), frame('two').subarray(0, -2)]))).toBe('cut-off'));

  it('is refused if it is no zstd, or if its frames together pass the limit', () => {
    expect(failureOf(Buffer.from('<p>Plain text'))).toBe('bad-response');
    expect(failureOf(Buffer.concat([frame('One two'), frame('One two')]), 10)).toBe('too-large');
  });
});

it('reaches a site that is slow to connect to, when its last address cannot be reached', async () => {
  // A thread that accepts nothing for a while, and a full backlog, make the first SYN get lost.
  const gate = new Int32Array(new SharedArrayBuffer(4));
  const thread = new Worker(
    `const { parentPort, workerData } = require('node:worker_threads');
    const server = require('node:http').createServer((_, response) => response.end('Far away'));
    server.listen({ host: '127.0.0.1', port: 0, backlog: 1 }, () => {
      parentPort.postMessage(server.address().port);
      Atomics.wait(workerData, 0, 0);
    });`,
    { eval: true, workerData: gate },
  );
  const [port] = await once(thread, 'message');
  const fillers = [1, 2].map(() => connect(port, '127.0.0.1').on('error', () => undefined));
  onTestFinished(
    async () => void (fillers.forEach((one) => one.destroy()), await thread.terminate()),
  );
  await Promise.all(fillers.map((one) => once(one, 'connect')));

  const resolve = async () => [
    { address: '127.0.0.1', family: 4 },
    { address: '::1', family: 6 },
  ];
  const fetched = fetcher({ allow: 'far.test', resolve })(`http://far.test:${port}/`);
  await sleep(400);
  Atomics.store(gate, 0, 1);
  Atomics.notify(gate, 0);
  expect(await fetched).toBe('Far away');
});

describe('HTTP/2', () => {
  const valid = () => makeCertificate({ issuer: root() });
  /** A server of both protocols, on which HTTP/2 goes wrong in this way. */
  const serveBoth = (onHttp2: (response) => unknown) =>
    serve(
      http2.createSecureServer({ ...valid(), allowHTTP1: true }, (request, response) => {
        request.on('error', () => undefined);
        if (request.httpVersion === '2.0') onHttp2(response);
        else response.end('Over 1.1');
      }),
    );

  it('is spoken where the site offers it, unless HTTP/1.1 is asked for', async () => {
    const [url, get] = [await serveBoth((response) => response.end('Over 2')), fetcher()];
    expect([await get(url), await get(url, { isHttp1: true })]).toEqual(['Over 2', 'Over 1.1']);
  });

  it('reaches a site that has nothing else, also through a proxy', async () => {
    const url = await serve(
      http2.createSecureServer(valid(), (_, response) => response.end('Only 2')),
    );
    const proxy = new Proxy({ host: '127.0.0.1', port: 0 });
    await proxy.listen();
    onTestFinished(() => proxy.close(true));
    expect(await fetcher()(url)).toBe('Only 2');
    expect(await fetcher({ HTTPS_PROXY: `http://127.0.0.1:${proxy.port}` })(url)).toBe('Only 2');
    expect(proxy.stats.connectRequestCount).toBe(1);
  });

  it.each<[string, (response) => unknown]>([
    ['resets the stream', ({ stream }) => stream.close(http2.constants.NGHTTP2_PROTOCOL_ERROR)],
    ['asks for HTTP/1.1', ({ stream }) => stream.close(http2.constants.NGHTTP2_HTTP_1_1_REQUIRED)],
    ['ends the session', ({ stream }) => stream.session.destroy()],
    ['answers 505', (response) => response.writeHead(505).end()],
  ])('falls back to HTTP/1.1 if the site %s', async (_, fault) =>
    expect(await fetcher()(await serveBoth(fault))).toBe('Over 1.1'),
  );

  it('falls back for a request that fails after another has fallen back', async () => {
    const open: http2.Http2ServerResponse[] = [];
    const [url, get] = [await serveBoth((response) => open.push(response)), fetcher()];
    const both = [get(url), get(url)];
    await until(() => open.length === 2);
    open[0]!.writeHead(505).end();
    await Promise.race(both);
    open[1]!.writeHead(505).end();
    expect(await Promise.all(both)).toEqual(['Over 1.1', 'Over 1.1']);
  });

  // Node's own server ends a stream properly before it resets it, so these frames are written here.
  const frame = (type: number, flags: number, stream: number, ...bytes: number[]) =>
    Buffer.of(0, 0, bytes.length, type, flags, 0, 0, 0, stream, ...bytes);
  it.each<[string, (socket) => unknown]>([
    ['closes the connection', (socket) => socket.end()],
    ['cancels the stream', (socket) => socket.write(frame(3, 0, 1, 0, 0, 0, 8))],
    ['resets the stream with no error', (socket) => socket.write(frame(3, 0, 1, 0, 0, 0, 0))],
    ['resets the stream with an error', (socket) => socket.write(frame(3, 0, 1, 0, 0, 0, 2))],
    ['sends GOAWAY and closes', (socket) => socket.end(frame(7, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0))],
    [
      'sends GOAWAY and resets the stream',
      (socket) =>
        socket.write(
          Buffer.concat([frame(7, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0), frame(3, 0, 1, 0, 0, 0, 0)]),
        ),
    ],
    [
      'gives a length, sends GOAWAY and resets the stream with no error',
      (socket) =>
        socket.write(
          Buffer.concat([frame(7, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0), frame(3, 0, 1, 0, 0, 0, 0)]),
        ),
    ],
  ])('takes no half page for the whole if the site %s', async (name, fault) => {
    // Node cannot tell a reset with no error from the end, so that takes "Content-Length: 9".
    const length = name.endsWith('no error') ? [0x5c, 1, 0x39] : [];
    async function answer(socket) {
      socket.on('error', () => undefined);
      if (socket.alpnProtocol !== 'h2')
        return socket.once('data', () => socket.end('HTTP/1.1 200 OK\r\n\r\nOver 1.1'));
      socket.write(frame(4, 0, 0));
      let received = 0;
      await until(() => (received += socket.read()?.length ?? 0) > 150);
      socket
        .resume()
        .write(
          Buffer.concat([frame(4, 1, 0), frame(1, 4, 1, 0x88, ...length), frame(0, 0, 1, 72)]),
        );
      return setTimeout(fault, 20, socket);
    }
    const options = { ...valid(), ALPNProtocols: ['h2', 'http/1.1'] };
    const server = tls.createServer(options, (socket) => void answer(socket));
    expect(await fetcher()(await serve(server))).toBe('Over 1.1');
  });

  it('keeps a page of the stated length from a site that sends GOAWAY as it sends it', async () => {
    const url = await serveBoth((response) => {
      response.writeHead(200, { 'content-length': 6 }).write('Over', () => {
        response.stream.session.goaway();
        setTimeout(() => response.end(' 2'), 20);
      });
    });
    expect(await fetcher()(url)).toBe('Over 2');
  });

  it('asks again over HTTP/2 if a page of no stated length ends after a GOAWAY', async () => {
    let requests = 0;
    const url = await serveBoth((response) =>
      response.write('Over', () => {
        if (++requests === 1) response.stream.session.goaway();
        setTimeout(() => response.end(' 2'), 20);
      }),
    );
    expect([await fetcher()(url), requests]).toEqual(['Over 2', 2]);
  });

  it('returns to HTTP/2 if the site refuses HTTP/1.1', async () => {
    let requests = 0;
    const url = await serve(
      http2.createSecureServer({ ...valid(), allowHTTP1: true }, (request, response) => {
        request.on('error', () => undefined);
        if (request.httpVersion !== '2.0') response.writeHead(403).end();
        else if (++requests === 1) response.stream.close(http2.constants.NGHTTP2_PROTOCOL_ERROR);
        else response.end('Over 2');
      }),
    );
    const get = fetcher();
    expect(await get(url)).not.toBe('Over 2');
    expect(await get(url)).toBe('Over 2');
  });

  it('gives each request a connection, so that the fault of one cuts no other short', async () => {
    const open: http2.Http2ServerResponse[] = [];
    let isWarm = false;
    const url = await serveBoth((response) => {
      if (!isWarm) return response.end('Warm');
      response.write('Half');
      if (open.push(response) === 2) {
        const sessions = new Set(open.map(({ stream }) => stream.session));
        for (const one of open) one.end(` on ${sessions.size}`);
      }
    });
    const get = fetcher();
    isWarm = (await get(url)) === 'Warm';
    expect(await Promise.all([get(url), get(url)])).toEqual(['Half on 2', 'Half on 2']);
  });

  it('reads all of a body that has trailers, while the download is being paused', async () => {
    const url = await serveBoth((response) => {
      response.addTrailers({ 'server-timing': 'db' });
      response.end('a'.repeat(100_000));
    });
    const network = new Network({ ALLOW_HOSTS: [parseAllowedHost('127.0.0.1')!] });
    onTestFinished(() => network.close());
    const share = { add: (_, resume) => (setTimeout(resume, 20), false), release() {} };
    const fetched = await fetchPage(url, { send: new Client(network).sender(), share });
    expect(fetched.type === 'page' && fetched.page.body.length).toBe(100_000);
  });

  it('falls back at the next request if the site hangs', async () => {
    const hang = new AbortController();
    const url = await serveBoth(() => hang.abort());
    const network = new Network({ ALLOW_HOSTS: [parseAllowedHost('127.0.0.1')!] });
    onTestFinished(() => network.close());
    const send = new Client(network).sender();
    expect(await fetchPage(url, { send, signal: hang.signal })).toMatchObject({
      failure: { code: 'timeout' },
    });
    expect((await fetchPage(url, { send })).type).toBe('page');
  });
});

describe('certificates', () => {
  async function serveWith(certificate: { key: Buffer; cert: Buffer }) {
    const requests: unknown[] = [];
    const url = await serve(
      https.createServer(
        certificate,
        (request, response) => (requests.push(request.url), response.end(TEXT)),
      ),
    );
    return { url, requests, host: new URL(url).host };
  }
  async function publish(der: Buffer) {
    const site = await Site.start();
    onTestFinished(() => site.stop());
    return site.page((_, response) => response.end(der));
  }

  it('has missing intermediates fetched once, from where each certificate says', async () => {
    const upper = makeCertificate({ issuer: root(), subject: 'Upper', isAuthority: true });
    const lower = makeCertificate({
      issuer: upper.folder,
      subject: 'Lower',
      isAuthority: true,
      issuerUrl: (await publish(upper.der)).url,
    });
    const published = await publish(lower.cert);
    const { url } = await serveWith(
      makeCertificate({ issuer: lower.folder, issuerUrl: published.url }),
    );
    const get = fetcher();
    expect([await get(url), await get(url), published.hits.length]).toEqual([TEXT, TEXT, 1]);
  });

  it.each<[string, () => ReturnType<typeof makeCertificate>, string?]>([
    ['signs itself', () => makeCertificate({ subject: 'Rogue', isAuthority: true })],
    [
      'has the root’s name, but not its signature',
      () =>
        makeCertificate({
          subject: 'Rogue',
          isAuthority: true,
          issuer: makeCertificate({ subject: 'Test root', isAuthority: true }).folder,
        }),
    ],
    ['is no authority', () => makeCertificate({ subject: 'Rogue', issuer: root() })],
    [
      'is good, while the name is another',
      () => makeCertificate({ subject: 'Good', isAuthority: true, issuer: root() }),
      'DNS:other.test',
    ],
  ])('is still refused if the fetched issuer %s', async (_, issuerOf, host) => {
    const issuer = issuerOf();
    const { url, requests } = await serveWith(
      makeCertificate({ issuer: issuer.folder, issuerUrl: (await publish(issuer.der)).url, host }),
    );
    expect(await fetcher()(url)).toMatchObject({ code: 'certificate-invalid' });
    expect(requests).toEqual([]);
  });

  it('cannot send us past the address guard for its issuer', async () => {
    const issuer = makeCertificate({ issuer: root(), subject: 'Issuer', isAuthority: true });
    const published = await publish(issuer.der);
    const { url, host } = await serveWith(
      makeCertificate({ issuer: issuer.folder, issuerUrl: published.url }),
    );
    expect(await fetcher({ allow: host })(url)).toMatchObject({ code: 'certificate-invalid' });
    expect(published.hits).toEqual([]);
  });

  it('is accepted once pinned, for that request and that certificate alone', async () => {
    const certificate = makeCertificate();
    const [{ url, host, requests }, get] = [await serveWith(certificate), fetcher()];
    const { sha256 } = certificate;
    expect(await get(url, { trusted: { host, sha256 } })).toBe(TEXT);
    expect(await get(url)).toEqual({ code: 'certificate-invalid', certificate: { host, sha256 } });
    expect(await get(url, { trusted: { host: 'other.test', sha256 } })).toMatchObject({
      code: 'certificate-invalid',
    });
    expect(await get(url, { trusted: { host, sha256: makeCertificate().sha256 } })).toMatchObject({
      code: 'certificate-changed',
    });
    expect(requests).toHaveLength(1);
  });
});

describe('old TLS servers', () => {
  it('get as far as the key exchange without secure renegotiation, and are offered no DHE then', async () => {
    // No library at hand leaves that extension out, so the server's first flight is written here.
    const { der } = makeCertificate({ issuer: root(), keyType: 'rsa' });
    const sized = (bytes: number, body: Buffer) =>
      Buffer.concat([Buffer.from(body.length.toString(16).padStart(2 * bytes, '0'), 'hex'), body]);
    const message = (type: number, body: Buffer) =>
      Buffer.concat([Buffer.of(type), sized(3, body)]);
    const hello = Buffer.concat([
      Buffer.of(3, 3),
      Buffer.alloc(32, 7),
      Buffer.of(0, 0x00, 0x2f, 0),
    ]);
    const flight = Buffer.concat([
      message(2, hello),
      message(11, sized(3, sized(3, der))),
      message(14, Buffer.alloc(0)),
    ]);
    const DHE_RSA_AES128_GCM = 0x009e;
    const replies: string[] = [];
    const server = createServer((socket) =>
      socket.once('data', (offer) => {
        const at = 44 + offer[43]!;
        const ciphers = Array.from({ length: offer.readUInt16BE(at) / 2 }, (_, n) =>
          offer.readUInt16BE(at + 2 + 2 * n),
        );
        replies.push(ciphers.includes(DHE_RSA_AES128_GCM) ? 'with DHE' : 'no DHE');
        socket.write(Buffer.concat([Buffer.of(22, 3, 3), sized(2, flight)]));
        socket.once(
          'data',
          (reply) => (replies.push(reply[0] === 22 ? 'key exchange' : 'alert'), socket.destroy()),
        );
      }),
    );
    await fetcher()(await serve(server));
    await until(() => replies.includes('key exchange'), 'the key exchange');
    expect(replies.slice(-2)).toEqual(['no DHE', 'key exchange']);
  });

  it('are refused below TLS 1.2, as browsers refuse them', async () => {
    const options = {
      ...makeCertificate({ issuer: root() }),
      minVersion: 'TLSv1',
      maxVersion: 'TLSv1.1',
      ciphers: 'DEFAULT:@SECLEVEL=0',
    } as const;
    expect(await fetcher()(await serve(https.createServer(options)))).toEqual({ code: 'tls' });
  });
});
