export { readFile as default } from './read-file.js';
