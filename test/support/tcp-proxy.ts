import { connect, createServer, type Socket } from 'node:net';
import { listen } from './wait.js';

/** Sits between a service and a server, so that a test can cut or freeze their connections. */
export class TcpProxy {
  url = '';
  connections = 0;
  private readonly sockets = new Set<Socket>();
  private stalled = false;
  private readonly server = createServer({ noDelay: true }, (client) => this.join(client));

  private constructor(private readonly target: URL) {}

  static async to(url: string) {
    const proxy = new TcpProxy(new URL(url));
    const address = new URL(url);
    address.host = `127.0.0.1:${await listen(proxy.server)}`;
    proxy.url = address.href;
    return proxy;
  }

  get open() {
    return [...this.sockets].filter(({ destroyed }) => !destroyed).length;
  }

  /** Silently stops all traffic. The existing connections never recover. */
  stall() {
    this.stalled = true;
    for (const socket of this.sockets) socket.unpipe().resume().removeAllListeners('close');
  }

  /** New connections work again. */
  unstall() {
    this.stalled = false;
  }

  cut() {
    for (const socket of this.sockets) socket.destroy();
    this.sockets.clear();
  }

  stop() {
    this.server.close();
    this.cut();
  }

  private join(client: Socket) {
    this.connections++;
    this.sockets.add(client.on('error', () => undefined));
    if (this.stalled) return void client.resume();
    const port = Number(this.target.port) || 5672;
    const upstream = connect({ host: this.target.hostname, port, noDelay: true });
    this.sockets.add(upstream.on('error', () => undefined));
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ] as const) {
      from.pipe(to);
      from.on('close', () => {
        this.sockets.delete(from);
        to.destroy();
      });
    }
  }
}
