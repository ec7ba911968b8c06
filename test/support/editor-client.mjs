import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { URL } from 'node:url';
import { CLI, onCleanUp, Transcript } from './processes.mjs';

/** Runs `zonewarden editor`. */
export function startEditor(dir) {
  const child = spawn(process.execPath, [CLI, 'editor', '--dir', dir]);
  const exited = once(child, 'close');
  onCleanUp(() => child.kill() && exited);
  const output = new Transcript();
  for (const input of [child.stdout, child.stderr])
    createInterface({ input }).on('line', (line) => output.add(line));
  return { child, exited, output };
}

/** The link in a reply. */
export function linkIn(reply) {
  return /https?:\S+/.exec(reply)[0];
}

/** Speaks to the editor as its page does. A header that is null is left out. */
export class EditorClient {
  constructor(link) {
    this.url = new URL(link);
    this.token = this.url.hash.slice(1);
  }

  async send(method, path, body, headers = {}) {
    const all = { origin: this.url.origin, authorization: `Bearer ${this.token}`, ...headers };
    const sent = request(new URL(path, this.url), {
      method,
      agent: false,
      headers: { connection: 'keep-alive', ...Object.fromEntries(Object.entries(all).filter(([, v]) => v)) },
    });
    const [response] = await once(sent.end(body), 'response');
    return { status: response.statusCode, headers: response.headers, text: await text(response) };
  }

  async attempt(route, fields = {}, headers = {}) {
    const { status, text: json } = await this.send('POST', `/api/${route}`, JSON.stringify(fields), headers);
    return status === 200 ? { status, answer: JSON.parse(json) } : { status, ...JSON.parse(json) };
  }

  /** For a request that must succeed. */
  async ask(route, fields) {
    const { status, answer, error } = await this.attempt(route, fields);
    if (status !== 200) throw new Error(`${route}: ${status} ${error}`);
    return answer;
  }

  async open() {
    this.token = await this.ask('open');
    return this;
  }

  async stage(...edits) {
    for (const edit of edits) await this.ask('stage', { edit });
  }

  async apply() {
    return this.attempt('apply', { commands: (await this.ask('review')).commands });
  }
}
