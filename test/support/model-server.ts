import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { listen } from './wait.js';

/** The content of the answer, or a status to fail with. */
type Reply = object | string | number;

/** A server that speaks OpenAI's chat completions. */
export class ModelServer {
  url = '';
  readonly requests = [];
  reply: (data, body) => Reply | Promise<Reply> = () => 500;
  private readonly server = createServer((request, response) => void this.serve(request, response));

  static async start({ onTestFinished }) {
    const model = new ModelServer();
    model.url = `http://127.0.0.1:${await listen(model.server)}/v1`;
    onTestFinished(() => model.server.close().closeAllConnections());
    return model;
  }

  private async serve(request, response) {
    const body = JSON.parse(await text(request));
    this.requests.push({ path: request.url, authorization: request.headers.authorization, body });
    const reply = await this.reply(JSON.parse(body.messages[1].content), body);
    if (typeof reply === 'number') return response.writeHead(reply).end('{"error": "no"}');
    const content = typeof reply === 'string' ? reply : JSON.stringify(reply);
    return response.end(
      JSON.stringify({
        choices: [{ message: { role: 'assistant', content } }],
        usage: { total_tokens: 400 },
      }),
    );
  }
}
