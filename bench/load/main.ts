import { runParts } from '../corpus.js';
import { replies, shared } from './chat.js';
import { idle, memory } from './memory.js';

await runParts({ idle, memory, shared, replies }, false);
