import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { SERVICE_NAMES } from '../../cli/service-names.js';
import { parseSettings, settingsSchema } from '../../common/infra/settings/settings.js';
import { CHECKOUT } from '../support/working-tree.js';

const read = (path: string) => readFileSync(join(CHECKOUT, path), 'utf8');
const NAMES = Object.keys(settingsSchema.shape);

describe('.env.example', () => {
  const text = read('.env.example');
  const entries = [...text.matchAll(/^# ([A-Z_]+)=(.*)$/gm)].map(([, name, value]) => [
    name!,
    value!,
  ]);

  test('has every setting and every variable of Compose, once, and nothing else', () => {
    const files = read('docker-compose.yml') + read('docker-compose.dev.yml');
    const wanted = new Set([...NAMES, ...files.match(/(?<=\$\{)\w+/g)!]);
    expect(entries.map(([name]) => name).sort()).toEqual([...wanted].sort());
  });

  test('sets nothing', () => expect(text).not.toMatch(/^[^#\n]/m));

  test('shows the real defaults', () => {
    const defaults = parseSettings({});
    expect(parseSettings(Object.fromEntries(entries))).toEqual(defaults);
    // An empty value also gives the default, without showing it.
    const blank = entries.filter(([, value]) => !value).map(([name]) => name!);
    const shown = (value: unknown) => String(value instanceof Map ? [...value] : (value ?? ''));
    expect(blank.filter((name) => shown(defaults[name]))).toEqual([]);
  });
});

/** The settings that a file, or any file that it imports, names in its code. */
function settingsReadBy(path: string, seen = new Set<string>()): string[] {
  if (seen.has(path) || path.startsWith('common/infra/settings/')) return [];
  seen.add(path);
  const names: string[] = [];
  function visit(node: ts.Node) {
    if (ts.isImportDeclaration(node) && node.importClause?.isTypeOnly) return;
    if (ts.isIdentifier(node) && NAMES.includes(node.text)) names.push(node.text);
    if (ts.isStringLiteral(node) && /^\.\.?\/.*\.js$/.test(node.text))
      names.push(...settingsReadBy(join(dirname(path), node.text.replace(/js$/, 'ts')), seen));
    ts.forEachChild(node, visit);
  }
  visit(ts.createSourceFile(path, read(path), ts.ScriptTarget.Latest));
  return names;
}

describe('docker-compose.yml', () => {
  const { services } = parse(read('docker-compose.yml'), { merge: true });
  const OF_THE_IMAGE = ['DATA_DIR', 'HTTP_PORT', 'CHROMIUM_PATH', 'TELEGRAM_BOT_TOKEN_FILE'];
  const OF_THE_STACK = ['AMQP_URL', 'MONGODB_URL', 'WEB_HOST'];
  const READ_BY_THE_CLI = ['RABBITMQ_PASSWORD', 'AMQP_PREFIX', 'RETRY_DELAYS', 'LOG_LEVEL'];
  const isPassed = (service: string, name: string) =>
    services[service].environment[name]?.startsWith(`\${${name}:`);
  const usersOwn = (names: string[]) =>
    names.filter((name) => ![...OF_THE_IMAGE, ...OF_THE_STACK].includes(name));

  test.each([...SERVICE_NAMES, 'browser'])('gives the %s what it reads', (service) => {
    const own = usersOwn(settingsReadBy(`${services[service].command[0]}/index.ts`));
    expect(own).not.toEqual([]);
    expect([...own, ...READ_BY_THE_CLI].filter((name) => !isPassed(service, name))).toEqual([]);
  });

  test('builds each image of its own once, before it is needed, and never pulls one', () => {
    const own = Object.keys(services).filter((name) =>
      services[name].image.startsWith('pagebell:'),
    );
    expect(own).toHaveLength(5);
    for (const name of own) {
      const { image, pull_policy, depends_on } = services[name];
      const builders = own.filter((one) => services[one].image === image && services[one].build);
      expect([pull_policy, builders.length], name).toEqual(['never', 1]);
      expect([name, ...depends_on], name).toContain(builders[0]);
    }
  });

  test('keeps the broker’s password out of its address', () =>
    expect(services.bot.environment.AMQP_URL).not.toContain('$'));

  test('names a MongoDB that starts on Linux 6.19 and opens the data of 8.0', () =>
    expect(services.mongodb).toMatchObject({
      image: expect.stringMatching(/^mongo:8\.0\.(1[5-9]|20)$/),
      environment: { GLIBC_TUNABLES: 'glibc.pthread.rseq=1' },
    }));

  test('leaves no setting out', () => {
    const isUsed = (name: string) => SERVICE_NAMES.some((service) => isPassed(service, name));
    expect(usersOwn(NAMES).filter((name) => !isUsed(name))).toEqual([]);
  });

  test.each(['crawler', 'browser'])('keeps secrets and the database from the %s', (service) => {
    expect(JSON.stringify(services[service])).not.toMatch(/TELEGRAM|SECRET|MONGODB|database/);
  });
});
