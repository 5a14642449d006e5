import { text as bodyOf } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import { Person } from '../support/person.js';
import { Site, type SitePage } from '../support/site.js';
import { REGION, type System } from './system.js';

const SITES = 10;
const LIST_ITEMS = 12;
const WATCHES_PER_CHAT = 2;
/** With more, Telegram's rate would keep the last chats waiting too long for their previews. */
const CHATS_AT_ONCE = 50;

/** The chats take these in turn. A `webhook` chat gets each alert both as a message and as a post.
 * In a cluster, a `region` chat's pages are fetched by the region.
 */
const KINDS = ['held', 'webhook', 'list', 'plain', 'region'] as const;
export const kindOf = (page: number) => KINDS[Math.floor(page / WATCHES_PER_CHAT) % KINDS.length]!;

const text = (page: number, version: number) => `page ${page} version ${version}.`;

/** Each version of a list has a new item at the top. */
function html(page: number, version: number) {
  if (kindOf(page) !== 'list') return `<p>${text(page, version)}</p>`;
  const added = Array.from({ length: version + 1 }, (_, n) => `Job ${text(page, version - n)}`);
  const cards = [...added, 'Welder', 'Night nurse', 'Baker']
    .slice(0, LIST_ITEMS)
    .map(
      (title) =>
        `<li class=job><h3><a href="/jobs/${title.replace(/\W+/g, '-')}">${title}</a></h3><p>Lisbon · Full time</p></li>`,
    );
  return `<title>Jobs</title><main><h1>Jobs</h1><ul class=results>${cards.join('')}</ul></main>`;
}

/** A request that a webhook accepted. */
export interface Post {
  chatId: number;
  id: string;
  type: string;
  text?: string;
  at: number;
}

/**
 * Pages that change only after their last version was read, so every change must produce an alert.
 */
export class Pages {
  readonly versions: number[] = [];
  /** The chat that watches each page. */
  readonly owners: number[] = [];
  /** No page goes past this version. */
  maxVersion = 0;
  readonly posts: Post[] = [];
  private readonly snoozers: Person[] = [];
  private readonly read: number[] = [];
  private readonly pages: SitePage[] = [];
  private sites: Site[] = [];
  private isOver = false;

  constructor(private readonly system: System) {}

  get made() {
    return this.versions.reduce((sum, version) => sum + version, 0);
  }

  /** The lowest version that has been read of any page. */
  get lowestReadVersion() {
    return Math.min(...this.read);
  }

  async addWatches(count: number) {
    this.sites = await Promise.all(Array.from({ length: SITES }, () => Site.start()));
    for (let n = 0; n < count; n++) {
      this.pages.push(this.sites[n % SITES]!.page(html(n, 0)));
      this.versions.push(0);
      this.read.push(0);
      this.owners.push(0);
    }
    const chats = Array.from({ length: count / WATCHES_PER_CHAT }, (_, chat) => chat);
    await pLimit(CHATS_AT_ONCE).map(chats, async (chat) => {
      const person = new Person(this.system.telegram);
      const [first, kind] = [chat * WATCHES_PER_CHAT, kindOf(chat * WATCHES_PER_CHAT)];
      this.owners.fill(person.chatId, first, first + WATCHES_PER_CHAT);
      for (const { url } of this.pages.slice(first, first + WATCHES_PER_CHAT)) {
        await person.watch(url);
        if (kind === 'region' && this.system.regionRabbit) await person.ask(`/via ${REGION}`, '✅');
      }
      if (kind === 'held') this.snoozers.push(person);
      if (kind === 'webhook') await person.ask(`/webhook ${this.endpoint(person)}`, 'I will post');
    });
  }

  /** Refuses every fourth request, so that faults also hit posts that wait for a retry. */
  private endpoint({ chatId }: Person) {
    let requests = 0;
    return this.sites[0]!.page(async (request, response) => {
      const body = await bodyOf(request).catch(() => undefined);
      if (!body || ++requests % 4 === 0) return response.writeHead(503).end();
      this.posts.push({ ...JSON.parse(body), chatId, at: Date.now() });
      return response.writeHead(204).end();
    }).url;
  }

  /** Snoozes the `held` chats that `isSnoozed` picks, and ends the snooze of the others. */
  snooze(isSnoozed: (index: number) => boolean) {
    for (const [index, person] of this.snoozers.entries())
      person.send(isSnoozed(index) ? '/snooze 1d' : '/snooze off');
  }

  async keepChanging() {
    while (!this.isOver) {
      const states = await this.system.store.states.find({ where: {} }).catch(() => []);
      for (const { baseline } of states) {
        const [n = 0, version = 0] = baseline?.text.match(/\d+/g)?.map(Number) ?? [];
        if (baseline) this.read[n] = version;
        if (!baseline || version !== this.versions[n] || version >= this.maxVersion) continue;
        this.pages[n]!.content = html(n, ++this.versions[n]!);
      }
      await sleep(400);
    }
  }

  stop() {
    this.isOver = true;
    for (const site of this.sites) site.stop();
  }
}
