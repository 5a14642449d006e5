/** Makes the OpenAPI document from the routes' schemas. */

import { z } from 'zod';
import type { Route } from './route.js';
import { problemSchema } from './schemas.js';

export function openApiDocument(routes: Route[], address: string): object {
  const shared: Record<string, unknown> = {};
  /** A schema with an id goes to the document's components, so that a generated client has a name for it. */
  function jsonSchemaOf(schema: z.ZodType, io: 'input' | 'output'): z.core.JSONSchema.JSONSchema {
    const { $defs, properties } = z.toJSONSchema(z.object({ schema }), { io });
    Object.assign(shared, $defs);
    return typeof properties?.schema === 'object' ? properties.schema : {};
  }
  const content = (
    schema: z.ZodType,
    io: 'input' | 'output',
    type = 'application/json',
  ): object => ({ [type]: { schema: jsonSchemaOf(schema, io) } });

  const paths: Record<string, object> = {};
  for (const {
    method,
    path,
    operationId,
    summary,
    query,
    body,
    result,
    isJpeg,
    status = 200,
  } of routes) {
    const inPath = [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => ({
      name,
      in: 'path',
      required: true,
      schema: { type: 'integer' },
    }));
    const inQuery = Object.entries((query && jsonSchemaOf(query, 'output').properties) ?? {}).map(
      ([name, schema]) => ({ name, in: 'query', schema }),
    );
    const picture = isJpeg
      ? { 'image/jpeg': { schema: { type: 'string', format: 'binary' } } }
      : undefined;
    const operation = {
      operationId,
      summary,
      parameters: [...inPath, ...inQuery],
      requestBody: body && { required: true, content: content(body, 'input') },
      responses: {
        [status]: {
          description: 'It has worked',
          content: result ? content(result, 'output') : picture,
        },
        default: {
          description: 'It has not worked',
          content: content(problemSchema, 'output', 'application/problem+json'),
        },
      },
    };
    paths[path] = { ...paths[path], [method]: operation };
  }
  const document = {
    openapi: '3.1.0',
    info: {
      title: 'Pagebell',
      version: '1',
      description: 'A key from /apikey stands for one chat.',
    },
    servers: [{ url: address }],
    security: [{ key: [] }],
    paths,
    components: { schemas: shared, securitySchemes: { key: { type: 'http', scheme: 'bearer' } } },
  };
  return z
    .looseObject({})
    .parse(JSON.parse(JSON.stringify(document).replaceAll('#/$defs/', '#/components/schemas/')));
}
