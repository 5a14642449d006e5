import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { COMMANDS } from '../../bot/features/commands.js';
import { wordsIn } from '../../bot/wording/index.js';

const reference = readFileSync(new URL('../../docs/commands.md', import.meta.url), 'utf8');
const namesIn = (text: string) => [...text.matchAll(/`\/([a-z]+)[ `]/g)].map(([, name]) => name);
const [typed = '', pressed = ''] = reference.split('## Behind buttons');
const rows = namesIn(typed.match(/^\| [^|]+/gm)!.join());

it('the command reference lists every command once, and no other', () => {
  expect([...rows, ...namesIn(pressed)].sort()).toEqual([...COMMANDS.keys()].sort());
});

it('the menu offers only commands that the reference explains', () => {
  expect(rows).toEqual(expect.arrayContaining(wordsIn('en').menu.map(([command]) => command)));
});
