import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { MONGOD } from '../support/servers.js';
import { CHECKOUT } from '../support/working-tree.js';
import type { Engine } from './engine.js';

/** Images made from Debian's and npm's packages, under the names that the shipped files use. */

const nameIn = (file: string, pattern: RegExp) =>
  pattern.exec(readFileSync(join(CHECKOUT, file), 'utf8'))![0];

export const NODE = nameIn('Dockerfile', /node:\S+/);
const MONGO = nameIn('docker-compose.yml', /mongo:\d\S+/);
const RABBIT = nameIn('docker-compose.yml', /rabbitmq:\d\S+/);
const MANAGEMENT = nameIn('docker-compose.dev.yml', /rabbitmq:\d\S+/);
const DEBIAN = 'stand-in-debian';
const CERTIFICATES = '/etc/ssl/certs/ca-certificates.crt';

export async function provideImages(engine: Engine, folder: string, cache?: string) {
  // The host's own environment, for its mirrors, proxies and certificates.
  const onHost = (program: string, ...args: string[]) =>
    engine.run(program, args, folder, { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` });

  async function debian() {
    const root = join(folder, 'debian');
    const query = ['indextargets', '--format', '$(REPO_URI)', 'Codename: bookworm'];
    const [mirror] = (await onHost('apt-get', ...query)).split('\n');
    if (!mirror) throw new Error('apt knows no mirror of Debian 12. Run apt-get update.');
    const packages = '--include=ca-certificates,libcurl4,libatomic1';
    await onHost('debootstrap', '--variant=minbase', packages, 'bookworm', root, mirror);
    cpSync(CERTIFICATES, join(root, CERTIFICATES));
    await onHost('tar', '-cf', `${root}.tar`, '-C', root, '.');
    const path = 'ENV PATH=/usr/local/bin:/usr/sbin:/usr/bin';
    await engine.docker('import', '-c', path, `${root}.tar`, DEBIAN);
  }

  async function build(name: string, steps: string[], fill?: (context: string) => unknown) {
    if (present.includes(name)) return;
    const context = join(folder, name.replace(':', '-'));
    mkdirSync(context);
    await Promise.all([fill?.(context), (base ??= debian())]);
    writeFileSync(join(context, 'Dockerfile'), steps.join('\n'));
    await engine.docker('build', '--network', 'host', '-t', name, context);
  }

  async function node() {
    const binary = `node-linux-${process.arch}`;
    const steps = [
      `FROM ${DEBIAN}`,
      `COPY node_modules/${binary}/bin/node /usr/local/bin/`,
      'COPY node_modules/npm /usr/local/lib/node_modules/npm',
      'COPY npmrc /root/.npmrc',
      'RUN ln -s ../lib/node_modules/npm/bin/npm-cli.js /usr/local/bin/npm && useradd -m -u 1000 node',
    ];
    await build(NODE, steps, async (context) => {
      const wanted = [`${binary}@${/[\d.]+/.exec(NODE)![0]}`, 'npm@11'];
      const flags = ['--ignore-scripts', '--no-audit', '--prefer-offline', '--prefix', context];
      await onHost('npm', 'install', ...flags, ...wanted);
      const registry = await onHost('npm', 'config', 'get', 'registry');
      writeFileSync(join(context, 'npmrc'), `registry=${registry}\ncafile=${CERTIFICATES}\n`);
    });
  }

  async function rabbit() {
    // The server itself reads RABBITMQ_DEFAULT_USER and _PASS, here as in the official image.
    await build(RABBIT, [
      `FROM ${DEBIAN}`,
      "RUN printf '#!/bin/sh\\nexit 101\\n' >/usr/sbin/policy-rc.d && chmod +x /usr/sbin/policy-rc.d" +
        ' && apt-get update && apt-get install -y --no-install-recommends rabbitmq-server',
      'ENV HOME=/var/lib/rabbitmq',
      'CMD ["/usr/lib/rabbitmq/bin/rabbitmq-server"]',
    ]);
    await build(MANAGEMENT, [
      `FROM ${RABBIT}`,
      "RUN echo '[rabbitmq_management].' >/etc/rabbitmq/enabled_plugins",
    ]);
  }

  const mongo = () =>
    build(MONGO, [`FROM ${DEBIAN}`, 'COPY files /usr/local/'], async (context) => {
      if (!MONGOD) throw new Error('There is no mongod. .ci/install-servers gets one.');
      const copy = (file: string, folder: string) =>
        cpSync(file, join(context, 'files', folder, basename(file)), { dereference: true });
      copy(MONGOD, 'bin');
      // conda-forge's build finds libraries of its own beside its folder.
      for (const library of (await onHost('ldd', MONGOD)).match(/\S+\/\.\.\/lib\/\S+/g) ?? [])
        copy(library, 'lib');
    });

  for (const file of cache ? readdirSync(cache) : [])
    if (file.endsWith('.tar')) await engine.docker('load', '-i', join(cache!, file));
  const present = await engine.list('images', '--format', '{{.Repository}}:{{.Tag}}');
  let base = present.includes(`${DEBIAN}:latest`) ? Promise.resolve() : undefined;
  // The product's image needs only Node, so it is built while the servers' images are made.
  return { node: node(), servers: Promise.all([rabbit(), mongo()]) };
}
