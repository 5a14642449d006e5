import { describe, expect, it } from 'vitest';
import { failed } from '../../common/domain/reading/failure.js';
import type { Fetcher } from '../../common/domain/reading/fetcher.js';
import { succeeded } from '../../common/domain/reading/reading.js';
import { newState } from '../../common/models/state.js';
import { allowedFetchers, nextFetcher } from '../../comparator/detect/escalation.js';
import { step, told, type Seen } from '../support/checks.js';

const SHELL = failed('needs-browser');
const NO_BROWSER = failed('no-browser');

/** A watch of a site that answers each fetcher in its own way. */
class Watch {
  state = newState('w');
  used: Fetcher[] = [];

  constructor(private readonly context: object = {}) {}

  /** Gives what these checks, with their trials, have told. */
  check(site: Partial<Record<Fetcher, Seen>>, times = 1) {
    [this.state.outbox, this.used] = [[], []];
    for (let left = times; left > 0 || this.state.escalation?.trying;) {
      const fetcher = nextFetcher(this.state);
      if (!this.state.escalation?.trying) left--;
      this.used.push(fetcher);
      const context = { fetchers: allowedFetchers(true, true), ...this.context };
      this.state = step(this.state, site[fetcher] ?? 403, { fetcher }, context)!;
    }
    return told(this.state);
  }
}

function watchOf(text: string, context?: object) {
  const watch = new Watch(context);
  watch.check({ default: text });
  return watch;
}

describe('a region that is down', () => {
  const down = { default: failed('region-down', { detail: 'home' }) };

  it('is told once, tries no other fetcher, and keeps the baseline', () => {
    const watch = watchOf('Closed', { outageSince: 1 });
    expect([watch.check(down, 6), new Set(watch.used)]).toEqual([
      ['failing'],
      new Set(['default']),
    ]);
    expect(watch.check({ default: 'Open' })).toEqual(['back', '-Closed +Open']);
  });

  it('shows the first reading of a watch that had none before the outage', () => {
    const watch = watchOf('Open');
    watch.state = { ...watch.state, baseline: null };
    watch.check(down, 4);
    expect(watch.check({ default: 'Open' })).toEqual(['back', 'appeared']);
  });

  it('ends a trial, and does not count against that fetcher', () => {
    const watch = watchOf('Open');
    watch.check({ http1: down.default }, 2);
    expect(watch.used).toEqual(['default', 'default', 'http1']);
    expect(watch.check({ http1: 'Open' })).toEqual(['switched']);
  });

  it('hides neither a failure of the site nor its end', () => {
    const watch = watchOf('Open');
    watch.check(down, 4);
    expect(watch.check({ default: 404 }, 4)).toEqual(['back', 'failing']);
    expect(watch.check(down, 4)).toEqual([]);
    watch.check({ default: 'Open' });
    expect(watch.state.outbox.map(({ news }) => Object.keys(news))).toEqual([['type', 'downMs']]);
  });
});

describe('escalation', () => {
  it('tries the other protocol, then the browser, and stops at what works', () => {
    const watch = new Watch();
    expect(watch.check({ 'browser-source': 'Open' })).toEqual(['answer first']);
    expect(watch.used).toEqual(['default', 'http1', 'browser-source']);
  });

  it('takes a shell straight to the browser, and a refused shell too', () => {
    const [shell, refused] = [new Watch(), new Watch()];
    shell.check({ default: SHELL, browser: 'Open' });
    refused.check({ 'browser-source': SHELL, browser: 'Open' });
    expect([shell.used, refused.used.at(-1)]).toEqual([['default', 'browser'], 'browser']);
  });

  it('keeps to the document if the site refuses the browser that would run its scripts', () => {
    const watch = new Watch();
    const partly = succeeded({
      kind: 'html',
      title: '',
      text: 'Open',
      unread: { type: 'scripts' },
    });
    expect(watch.check({ 'browser-source': partly })).toEqual(['answer first']);
    expect(watch.used.slice(2)).toEqual(['browser-source', 'browser', 'browser-source']);
  });

  it.each([404, 429, 500, 401])('does nothing about status %i', (status) => {
    const watch = watchOf('Open');
    watch.check({ default: status }, 5);
    expect(new Set(watch.used)).toEqual(new Set(['default']));
  });

  it('lets one refusal pass', () => {
    const watch = watchOf('Open');
    expect([watch.check({}), watch.used, watch.check({ default: 'Open' })]).toEqual([
      [],
      ['default'],
      [],
    ]);
  });

  it('tells a change that came with the refusal, and the switch only once', () => {
    const watch = watchOf('Closed');
    expect(watch.check({ http1: 'Open' }, 2)).toEqual(['switched', '-Closed +Open']);
    expect(watch.check({ default: 'Open', http1: 'Open' }, 12)).toEqual([]);
    expect(watch.used.at(-1)).toBe('default');
    expect(watch.check({ http1: 'Open' }, 3)).toEqual([]);
  });

  it('reports the first failure if nothing works, and searches less and less often', () => {
    const watch = watchOf('Open');
    expect(watch.check({ 'browser-source': NO_BROWSER }, 100)).toEqual(['failing']);
    expect(watch.state.trouble?.failure).toEqual({
      code: 'http-status',
      status: 403,
      tried: ['http1'],
    });
    expect(watch.used.filter((one) => one === 'http1')).toHaveLength(4);
  });

  it('shows what the scripts add in the notice, and not as a change', () => {
    const watch = watchOf('Closed');
    expect(watch.check({ default: SHELL, browser: 'Closed\nChat with us' }, 2)).toEqual([
      'switched',
    ]);
    expect(watch.state.outbox[0]?.news).toMatchObject({ diff: [{ added: ['Chat with us'] }] });
    expect(watch.check({ default: SHELL, browser: 'Open\nChat with us' })).toEqual([
      '-Closed +Open',
    ]);
  });

  it('lets a rule fire at the switch', () => {
    const watch = watchOf('Closed', { when: [{ type: 'appears', text: 'Open' }] });
    expect(watch.check({ default: SHELL, browser: 'Open' }, 2)).toEqual([
      'switched',
      '-Closed +Open',
    ]);
  });

  it('leaves the browser only if a plain fetch shows the very same', () => {
    const watch = new Watch();
    watch.check({ default: SHELL, browser: 'Office\nNo slots' });
    expect(watch.check({ default: 'Office', browser: 'Office\nNo slots' }, 12)).toEqual([]);
    expect([watch.used.includes('default'), watch.used.at(-1)]).toEqual([true, 'browser']);
    expect(watch.check({ default: 'Office\nNo slots', browser: 'Office\nNo slots' }, 25)).toEqual(
      [],
    );
    expect(watch.used.at(-1)).toBe('default');
  });

  it('goes back to a plain fetch if the browser is removed', () => {
    const watch = new Watch();
    watch.check({ 'browser-source': 'Closed' });
    expect(watch.check({ default: 'Open', 'browser-source': NO_BROWSER }, 2)).toEqual([
      '-Closed +Open',
    ]);
  });
});

it('tells in a notice, and not in an alert, what the browser sees only since an upgrade', () => {
  const layout = { sections: [], features: [], revealed: [] };
  const upgraded = (showsMore?: true) =>
    step(
      watchOf('Office').state,
      succeeded({ kind: 'html', title: 'T', text: 'Office\nSlots', layout, showsMore }),
    )!;
  expect([told(upgraded(true)).at(-1), told(upgraded()).at(-1)]).toEqual(['switched', '+Slots']);
});
