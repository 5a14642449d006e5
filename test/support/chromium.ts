import { findChromium } from '../../crawler/browser/find-chromium.js';

/** The path of Chromium, if it is installed. Importing this file does not load Playwright. */
export const CHROMIUM = findChromium(process.env.CHROMIUM_PATH);
