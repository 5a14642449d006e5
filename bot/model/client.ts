/** A client for the operator's server, which implements OpenAI's chat completions API. */

import { Agent, ProxyAgent, request, type Dispatcher } from 'undici';
import { z } from 'zod';
import { collect } from '../../common/infra/net/collect.js';
import { proxyFor } from '../../common/infra/net/proxy.js';
import type { Settings } from '../../common/infra/settings/settings.js';
import type { Answer, Prompt } from './prompt.js';

const MAX_ANSWER_TOKENS = 300;
const MAX_BYTES = 256 * 1024;

/** The most that a prompt is likely to cost. */
export const estimateTokens = ({ instructions, data }: Prompt): number =>
  Math.ceil(Buffer.byteLength(instructions + data) / 3) + MAX_ANSWER_TOKENS;

/** Servers differ in which options they refuse, so these are tried in turn. */
const FORMS: ((schema: object) => object)[] = [
  (schema) => ({
    response_format: strictFormat(schema),
    max_tokens: MAX_ANSWER_TOKENS,
    temperature: 0,
  }),
  (schema) => ({
    response_format: { type: 'json_object', schema },
    max_tokens: MAX_ANSWER_TOKENS,
    temperature: 0,
  }),
  (schema) => ({ response_format: strictFormat(schema), max_completion_tokens: MAX_ANSWER_TOKENS }),
  () => ({ max_tokens: MAX_ANSWER_TOKENS }),
];

const strictFormat = (schema: object): object => ({
  type: 'json_schema',
  json_schema: { name: 'answer', strict: true, schema: { ...schema, additionalProperties: false } },
});

const completionSchema = z.object({
  choices: z.array(z.object({ message: z.object({ content: z.string().nullish() }) })),
  usage: z.object({ total_tokens: z.number().nonnegative() }).optional().catch(undefined),
});

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Some models put their thoughts before the object, or a code fence around it. */
function objectIn(content: string): unknown {
  const answer = content.split('</think>').at(-1) ?? '';
  return parseJson(answer.slice(answer.indexOf('{'), answer.lastIndexOf('}') + 1));
}

export class ModelClient {
  private readonly url: URL;
  private readonly dispatcher: Dispatcher;
  /** The form that the server last accepted. */
  private form = 0;

  /** The address is the operator's own, so it may be a private one. */
  constructor(
    address: string,
    private readonly settings: Settings,
  ) {
    this.url = new URL(address);
    this.url.pathname = `${this.url.pathname.replace(/\/+$/, '')}/chat/completions`;
    const proxy = proxyFor(this.url, settings);
    this.dispatcher = proxy ? new ProxyAgent({ uri: proxy, proxyTunnel: false }) : new Agent();
  }

  /** The answer is undefined if it does not fit the schema. Throws if the server gives no completion. */
  async ask(
    prompt: Prompt,
    signal: AbortSignal,
  ): Promise<{ answer: Answer | undefined; tokens: number }> {
    const { LLM_MODEL: model, LLM_API_KEY: key } = this.settings;
    const schema = { ...z.toJSONSchema(prompt.schema, { io: 'input' }), $schema: undefined };
    const messages = [
      { role: 'system', content: prompt.instructions },
      { role: 'user', content: prompt.data },
    ];
    for (
      let [form, tries] = [this.form, 1];
      ;
      [form, tries] = [(form + 1) % FORMS.length, tries + 1]
    ) {
      const { statusCode, body } = await request(this.url, {
        method: 'POST',
        dispatcher: this.dispatcher,
        signal,
        headers: {
          'content-type': 'application/json',
          ...(key && { authorization: `Bearer ${key}` }),
        },
        body: JSON.stringify({ model, messages, ...FORMS[form]?.(schema) }),
      });
      const text = (await collect(body, MAX_BYTES)).toString();
      const isFormRefused =
        [400, 422].includes(statusCode) || (statusCode === 500 && text.includes('response_format'));
      if (isFormRefused && tries < FORMS.length) continue;
      // The body of an error may quote the page, so it stays out of the log.
      if (statusCode !== 200) throw new Error(`It answered with status ${statusCode}`);
      const completion = completionSchema.safeParse(parseJson(text)).data;
      if (!completion) throw new Error('Its answer is no chat completion');
      this.form = form;
      return {
        answer: prompt.schema.safeParse(objectIn(completion.choices[0]?.message.content ?? ''))
          .data,
        tokens: completion.usage?.total_tokens || estimateTokens(prompt),
      };
    }
  }

  close(): Promise<void> {
    return this.dispatcher.destroy();
  }
}
