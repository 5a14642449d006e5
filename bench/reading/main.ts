import { runParts } from '../corpus.js';
import { growth, hostile } from './growth.js';
import { encodings, feeds, walls } from './labelled.js';
import { selectors } from './selectors.js';

await runParts({ encodings, feeds, walls, selectors, growth, hostile });
