/** The parts of an address that differ from one visit to the next, while it leads to the same thing. */

const TRACKING =
  'utm_\\w+|[a-z]{0,3}clid|[gw]braid|mc_[ce]id|igshid|srsltid|_g[al]|_hs\\w+|mkt_tok|(?:pk|mtm)_\\w+|wt[._]\\w+|ref_src|trk\\w*|tracking_?id|spm|_sid|_ss|_pos|chash';
const SESSION =
  '(?:php|j|asp|os)?sess(?:ion)?[_-]?(?:id|key)|cf(?:id|token)|\\w*[cx]srf[\\w-]*|(?:_wp)?nonce|authenticity_token|p_auth|_token';
const SIGNATURE =
  'x-(?:amz|goog)-(?:algorithm|credential|date|expires|security-token|signature|signedheaders)|awsaccesskeyid|googleaccessid|key-pair-id|signature|sig|hmac|expires|hdnts|__token__|itok|_nc_\\w+';
const CACHE_BUSTER = '_|_?cb|_dc|cache[_-]?bust(?:er)?|no[_-]?cache|ra?nd(?:om)?|timestamp';
const TOKEN_NAME = new RegExp(`^(?:${TRACKING}|${SESSION}|${SIGNATURE}|${CACHE_BUSTER})=`, 'i');

/** `session=2026-autumn` may be a term and `t=90` a topic, so these count only with a token's kind of value. */
const TOKEN_BY_VALUE =
  /^(?:(?:sid|sess(?:ion)?)=(?!\d{1,7}$|\d{4}-\w+$|[a-z-]{5,}$)|(?:token|qid)=[\da-f]{10,}$|(?:_?ts?|time)=1\d{9}(?:\d{3})?$)/i;
/** These are tokens only beside a signature: `policy=privacy` is a page. */
const WITH_SIGNATURE = /^(?:policy|exp|s[etpvr]|spr|sk\w{1,4})=/i;
const SIGNED = /(?:^|&)(?:signature|sig)=/i;
/** Where the path names the file, `?1712345678` and `?token=…` do not. */
const FILE = /\.(?!php|aspx?|jspx?|cgi|cfm|do|pl|py|ashx|action)[a-z][a-z\d]{1,4}$/i;
const FILE_TOKEN = /^(?:[\da-f]+|0\.\d+|(?:token|auth|hash|md5|key)=[\w%.~=+-]{16,})$/i;

/**
 * The address without session ids, signatures, tracking parameters, cache-busters and its fragment.
 * It works on the address as it is written, so that the markup hash can use it before parsing.
 */
export function withoutTokens(address: string): string {
  if (!/[?;#(]/.test(address)) return address;
  if (/^#(?![!/])/.test(address)) return '#';
  // `#/jobs/7` and `#!jobs` are pages of a single-page app. Any other fragment is a place in a page.
  const [, located = '', route = ''] = /^([^#]*)(#[!/][^]*)?/.exec(address) ?? [];
  const mark = located.indexOf('?');
  const path = (mark < 0 ? located : located.slice(0, mark)).replace(
    /;jsessionid=[^/]*|\/\([SXAF]\(\w+\)\)/gi,
    '',
  );
  const query = mark < 0 ? '' : located.slice(mark + 1);
  const [isFile, isSigned] = [FILE.test(path), SIGNED.test(query)];
  const kept = query.split('&').filter((parameter) => {
    if (!parameter || TOKEN_NAME.test(parameter) || TOKEN_BY_VALUE.test(parameter)) return false;
    return !(isFile && FILE_TOKEN.test(parameter)) && !(isSigned && WITH_SIGNATURE.test(parameter));
  });
  return `${path}${kept.length > 0 ? `?${kept.join('&')}` : ''}${route}` || '#';
}

/** True for an address such as `/timetable.pdf`, as against a web page. */
export const isFileAddress = (address: string): boolean => {
  const path = address.replace(/[?#][^]*/, '').replace(/^\w+:\/\/[^/]*/, '');
  return FILE.test(path) && !/\.[sx]?html?$/i.test(path);
};

/** Node 20 left `^` in a path as it is written, so older baselines hold that form. */
export const withEscapedCarets = (address: string): string => address.replaceAll('^', '%5E');
