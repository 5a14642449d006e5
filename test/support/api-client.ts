import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect, type TestContext } from 'vitest';
import type { Person } from './person.js';
import { starter } from './start-world.js';
import { freePort } from './wait.js';

/** A world that serves `WEB_PORT`, and checks a watch only when asked to. */
export async function startWeb(test: TestContext, env = {}, start = starter(false)) {
  const port = await freePort();
  const started = await start(test, { WEB_PORT: `${port}`, DEFAULT_INTERVAL: '1h', ...env });
  return { ...started, origin: `http://127.0.0.1:${port}` };
}

/** A client that validates each response against the OpenAPI document. */
export async function clientOf(person: Person, origin: string, readsIn = person) {
  person.send('/apikey new');
  const [key] = /pb_\w+/.exec((await readsIn.sees('pb_')).text)!;
  const document = await (await fetch(`${origin}/api/v1/openapi.json`)).json();
  const ajv = new Ajv2020({ strict: false, validateFormats: false });
  const used = new Set<string>();

  async function api(method: string, path: string, body?: unknown) {
    const response = await fetch(`${origin}/api/v1${path}`, {
      method,
      headers: { authorization: `Bearer ${key}` },
      body: body ? JSON.stringify(body) : undefined,
    });
    const template = path.replace(/\?.*/, '').replace(/\d+/, '{number}').replace(/\d+/, '{seq}');
    const { responses, operationId } = document.paths[template][method.toLowerCase()];
    const { content } = responses[response.ok ? response.status : 'default'];
    if (response.ok) used.add(operationId);
    const type = response.headers.get('content-type')?.split(';')[0] ?? '';
    if (!content || !type.includes('json'))
      return { status: response.status, bytes: Buffer.from(await response.arrayBuffer()) };
    const answer = await response.json();
    ajv.validate({ ...content[type].schema, components: document.components }, answer);
    expect(ajv.errors).toBeNull();
    return { ...answer, status: response.status, body: answer };
  }
  const unused = () =>
    Object.values(document.paths)
      .flatMap(Object.values)
      .map(({ operationId }) => operationId)
      .filter((id) => !used.has(id));
  return { api, key, unused };
}
