import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { listen } from '../../../test/support/wait.js';
import { Corpus } from '../../corpus.js';
import type { Workload } from '../workloads.js';
import { pagesOf } from './pages.js';
import type { Counts } from './site.js';

process.on('disconnect', () => process.exit());

interface Options {
  workload: Workload;
  corpus?: string;
  tls?: { key: string; cert: string };
}

const { workload, corpus, tls }: Options = JSON.parse(process.argv[2]!);
const pages = await pagesOf(workload, corpus ? new Corpus(corpus) : undefined);
const visits = new Map<string, number>();
const counts = new Map<string, Counts>();

function countsOf(visitor: string) {
  if (!counts.has(visitor)) counts.set(visitor, { checks: 0, watches: 0 });
  return counts.get(visitor)!;
}

function serve({ url = '', headers }: IncomingMessage, response: ServerResponse) {
  const [, visitor, number] = /^\/([\w.-]+)\/(\d+)$/.exec(url) ?? [];
  if (!visitor) return void response.writeHead(404).end();
  const visit = visits.get(url) ?? 0;
  visits.set(url, visit + 1);

  const gzip = /\bgzip\b/.test(headers['accept-encoding'] ?? '');
  const body = pages[Number(number) % pages.length]!(visit)(gzip);
  response.on('finish', () => {
    countsOf(visitor).checks++;
    if (visit === 0) countsOf(visitor).watches++;
  });
  response.writeHead(200, {
    'content-type': 'text/html; charset=utf-8',
    'content-length': body.length,
    ...(gzip && { 'content-encoding': 'gzip' }),
  });
  // A first visit only stores a baseline, and is never measured.
  if (workload.delayMs && visit > 0) setTimeout(() => response.end(body), workload.delayMs);
  else response.end(body);
}

const options = { keepAliveTimeout: 75_000, ...tls };
const ports: number[] = [];
for (let host = 0; host < workload.hosts; host++)
  ports.push(await listen(tls ? createSecureServer(options, serve) : createServer(options, serve)));

process.on('message', (visitor: string) => process.send!(countsOf(visitor)));
process.send!({ ports, pages: pages.length });
