import { clip } from '../../common/domain/text.js';
import { code, type Rich } from '../render/rich.js';
import { withoutLogins } from '../secrets/logins.js';

/** What the user typed, quoted back to them. */
export const typed = (text: string): Rich => code(clip(withoutLogins(text), 100));
