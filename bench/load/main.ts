import { runParts } from '../corpus.js';
import { browser } from './browser.js';
import { largeChange, replies, shared } from './chat.js';
import { fairness } from './fairness.js';
import { idle, memory } from './memory.js';

await runParts({ idle, memory, shared, replies, largeChange, fairness, browser }, false);
