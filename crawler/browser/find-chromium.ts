import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { OperatorError } from '../../common/infra/runtime/operator-error.js';

const NAMES = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome.exe',
];
const MAC_APPS = [
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
];

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The path of Chromium: the setting if given, or else the first one found installed. */
export function findChromium(setting: string | undefined): string | undefined {
  if (setting !== undefined && !isProgram(setting)) {
    throw new OperatorError(`CHROMIUM_PATH: ${setting} is not a program that can be run.`);
  }
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return setting ?? [...onPath, ...MAC_APPS].find(isProgram);
}
