import { header, type Headers } from '../fetch/headers.js';

/**
 * Markup found only on a vendor's challenge or block page. The vendor's scripts are not enough,
 * because ordinary pages load them too.
 */
const SIGNS: [vendor: string, sign: RegExp][] = [
  [
    'Cloudflare',
    /_cf_chl_opt|cf-browser-verification|__cf_chl_|challenge-platform\/h\/\w\/orchestrate|<title>\s*(Just a moment(\.\.\.|…)\s*<|Attention Required! \| Cloudflare)|cf-error-details[^]{0,3000}?been blocked/i,
  ],
  [
    'Akamai',
    /errors(\.|&#46;)edgesuite(\.|&#46;)net|<title>\s*Access Denied[^]{0,1000}?Reference(\s|&#32;)+(#|&#35;)|\/_sec\/(cp_challenge|verify)|sec-if-cpt-container|bm-verify=/i,
  ],
  [
    'Imperva',
    /Incapsula incident ID|_Incapsula_Resource\?(CWUDNSAI|SWUDNSAI|SWJIYLWA=[\da-f]{32}["'])|<title>\s*Pardon Our Interruption/i,
  ],
  ['DataDome', /captcha-delivery\.com/i],
  [
    'AWS WAF',
    /gokuProps|AwsWafIntegration\.(checkForceRefresh|saveReferrer)|awswaf\.com[^]{0,3000}?(challenge|captcha)-container/i,
  ],
  ['HUMAN', /id=["']px-captcha/i],
  ['Anubis', /id=["']anubis_challenge/i],
  ['DDoS-Guard', /<title>\s*DDoS-Guard/i],
  ['Vercel', /<title>\s*Vercel Security Checkpoint/i],
];

/** Vendor scripts, which indicate a challenge only if the page is otherwise empty. */
const BARE_SIGNS: [vendor: string, sign: RegExp][] = [
  ['Imperva', /_Incapsula_Resource/],
  ['AWS WAF', /awswaf\.com/],
  ['Cloudflare', /challenges\.cloudflare\.com|cdn-cgi\/challenge-platform\/h\//],
];

const WORDING =
  /checking (if the site connection is secure|your browser before)|verify(ing)? (that )?you(?:'re| are) (a human|human|not a robot)|are you a robot\?|enable javascript and cookies to continue/i;

const firstMatch = (signs: typeof SIGNS, html: string): string | undefined =>
  signs.find(([, sign]) => sign.test(html))?.[0];

/**
 * The vendor of the bot check in this markup. Use it only on error pages and pages with little
 * text.
 */
export const botCheckIn = (html: string): string | undefined => firstMatch(SIGNS, html);

/** Like `botCheckIn`, for a nearly empty page, where weaker signs are enough. */
export function botCheckInBare(html: string, text: string): string | undefined {
  const isWorded = WORDING.test(text);
  if (text !== '' && !isWorded) return undefined;
  return firstMatch(BARE_SIGNS, html) ?? (isWorded ? 'a captcha' : undefined);
}

export function botCheckByHeaders(headers: Headers): string | undefined {
  if (header(headers, 'cf-mitigated') === 'challenge') return 'Cloudflare';
  if (/^(challenge|captcha)$/.test(header(headers, 'x-amzn-waf-action') ?? '')) return 'AWS WAF';
  return header(headers, 'x-dd-b') ? 'DataDome' : undefined;
}
