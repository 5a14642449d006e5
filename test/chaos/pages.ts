import { setTimeout as sleep } from 'node:timers/promises';
import { Person } from '../support/person.js';
import { Site, type SitePage } from '../support/site.js';
import type { System } from './system.js';

const SITES = 10;
const WATCHES_PER_CHAT = 2;

const text = (page: number, version: number) => `page ${page} version ${version}.`;

/**
 * Pages that change only after their last version was read, so every change must produce an alert.
 */
export class Pages {
  readonly versions: number[] = [];
  /** No page goes past this version. */
  maxVersion = 0;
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
      this.pages.push(this.sites[n % SITES]!.page(`<p>${text(n, 0)}</p>`));
      this.versions.push(0);
      this.read.push(0);
    }
    const chats = Array.from({ length: count / WATCHES_PER_CHAT }, async (_, chat) => {
      const person = new Person(this.system.telegram);
      for (const { url } of this.pages.slice(
        chat * WATCHES_PER_CHAT,
        (chat + 1) * WATCHES_PER_CHAT,
      ))
        await person.watch(url);
    });
    await Promise.all(chats);
  }

  async keepChanging() {
    while (!this.isOver) {
      const states = await this.system.store.states.find({ where: {} }).catch(() => []);
      for (const { baseline } of states) {
        const [n = 0, version = 0] = baseline?.text.match(/\d+/g)?.map(Number) ?? [];
        if (baseline) this.read[n] = version;
        if (!baseline || version !== this.versions[n] || version >= this.maxVersion) continue;
        this.pages[n]!.content = `<p>${text(n, ++this.versions[n]!)}</p>`;
      }
      await sleep(400);
    }
  }

  stop() {
    this.isOver = true;
    for (const site of this.sites) site.stop();
  }
}
