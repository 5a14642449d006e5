import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { awkwardRoutes } from './awkward-routes.js';
import { listen, until } from './wait.js';

export type Handler = (request: IncomingMessage, response: ServerResponse) => unknown;

/** A page's HTML, a status to fail with, or full control. */
type Content = string | number | Handler;

export class SitePage {
  readonly hits: number[] = [];

  constructor(
    readonly url: string,
    public content: Content,
  ) {}

  /** Waits until this many more checks have ended, as shown by the start of the next one. */
  async checked(times = 1) {
    const target = this.hits.length + times + 1;
    await until(() => this.hits.length >= target, `${times} more checks of ${this.url}`);
  }
}

/** A watched site: pages that a test can change, and a route for each awkward case. */
export class Site {
  origin = '';
  port = 0;
  inFlight = 0;
  mostInFlight = 0;
  readonly requests: { path: string; at: number; headers: IncomingMessage['headers'] }[] = [];
  private readonly pages = new Map<string, SitePage>();
  private readonly server = createServer((request, response) => this.serve(request, response));

  static async start(port = 0) {
    const site = new Site();
    await site.open(port);
    return site;
  }

  async open(port = this.port) {
    this.port = await listen(this.server, port);
    this.origin = `http://127.0.0.1:${this.port}`;
  }

  stop() {
    this.server.close().closeAllConnections();
  }

  page(content: Content, path = `/page${this.pages.size + 1}`) {
    const page = new SitePage(this.origin + path, content);
    this.pages.set(path, page);
    return page;
  }

  private serve(request: IncomingMessage, response: ServerResponse) {
    const { pathname } = new URL(request.url ?? '/', this.origin);
    this.requests.push({ path: pathname, at: Date.now(), headers: request.headers });
    this.mostInFlight = Math.max(this.mostInFlight, ++this.inFlight);
    response.on('close', () => this.inFlight--);

    const page = this.pages.get(pathname);
    page?.hits.push(Date.now());
    const content = page?.content ?? awkwardRoutes[pathname.split('/')[1]!] ?? 404;
    response.setHeader('content-type', 'text/html; charset=utf-8');
    if (typeof content === 'function') content(request, response);
    else if (typeof content === 'number')
      response.writeHead(content).end(`<h1>Error ${content}</h1>`);
    else response.end(content);
  }
}
