/** Reads a browser's "Copy as cURL" line. It is only parsed: no shell runs, and no file is read. */

import { split } from 'shlex';
import { RESERVED } from '../secrets/headers.js';
import { checkedBody } from './post-body.js';
import { withPlainPunctuation } from './typed.js';
import { UserError } from './user-error.js';

export interface CurlRequest {
  address: string;
  headers: [name: string, value: string][];
  post?: string;
}

const START =
  /^(?:```\w*\s*|`|\$ )?curl(?:\.exe)?\s+(?=[-—–'"^‘“$]|https?:\/\/|[\w.-]+\.\w\S*\s+-)/i;

export const isCurl = (text: string): boolean => START.test(text);

/** Headers that describe the browser that the line was copied from. We do not pose as it. */
const BROWSER_HEADER =
  /^(sec-.*|priority|pragma|cache-control|dnt|upgrade-insecure-requests|:.*)$/i;

const HEADER_OPTIONS = new Map(
  Object.entries({
    b: 'Cookie',
    cookie: 'Cookie',
    A: 'User-Agent',
    'user-agent': 'User-Agent',
    e: 'Referer',
    referer: 'Referer',
  }),
);
const DATA_OPTION = /^(d|data(-raw|-binary|-ascii|-urlencode)?|json)$/;
const OTHER_VALUE_OPTION =
  /^([HXuomw]|header|request|user|url|output|max-time|connect-timeout|write-out|retry|max-redirs)$/;
const IGNORED_FLAG =
  /^([sSLkivgfN]|compressed|insecure|location|silent|show-error|include|verbose|globoff|fail|http[\d.]+|no-buffer)$/;

const takesValue = (name: string): boolean =>
  HEADER_OPTIONS.has(name) || DATA_OPTION.test(name) || OTHER_VALUE_OPTION.test(name);

function wordsOf(typed: string): string[] {
  const line = typed.replace(START, '').replace(/`+$/, '');
  // A phone's curly quotes are restored only where they have replaced all the straight ones.
  const plain = /['"]/.test(line)
    ? line.replace(/(?<=^|\s)[—–](?=[a-z])/g, '--')
    : withPlainPunctuation(line);
  // Windows' cmd escapes with a caret, also at the end of a line.
  const posix = /(^|\s)\^"|\s\^\r?\n/.test(plain)
    ? plain.replace(/\^\r?\n/g, '').replace(/\^(.)/g, '$1')
    : plain;
  try {
    return split(posix.replaceAll('\r\n', '\n'));
  } catch {
    throw new UserError((words) => words.requestOptions.curlCutOff);
  }
}

/** The options with their values. An address has the name `url`. */
function optionsOf(words: string[]): [name: string, value: string][] {
  const options: [string, string][] = [];
  for (
    let word = words.shift();
    word !== undefined && !/^[|;>]|^&&/.test(word);
    word = words.shift()
  ) {
    const [, long, assigned] = /^--([^=]+)(?:=([^]*))?$/.exec(word) ?? [];
    if (!word.startsWith('-')) options.push(['url', word]);
    else if (long) options.push([long, takesValue(long) ? (assigned ?? words.shift() ?? '') : '']);
    else {
      // Short options may be joined, and the last may have its value attached: -sXPOST.
      const [name, rest] = [word.charAt(1), word.slice(2)];
      if (rest && !takesValue(name)) words.unshift(`-${rest}`);
      options.push([name, takesValue(name) ? rest || (words.shift() ?? '') : '']);
    }
  }
  return options;
}

/** Throws a `UserError`, which names an option at most, since any value may be a secret. */
export function parseCurl(typed: string): CurlRequest {
  const unsupported = (what: string): UserError =>
    new UserError((words) => words.requestOptions.curlUnsupported(what));
  const [headers, data, addresses]: [CurlRequest['headers'], string[], string[]] = [[], [], []];
  let [method, isGet] = ['', false];
  for (const [name, value] of optionsOf(wordsOf(typed))) {
    const option = `${name.length > 1 ? '--' : '-'}${name.slice(0, 30)}`;
    const header = HEADER_OPTIONS.get(name);
    const isFile =
      (value.startsWith('@') && name !== 'data-raw') ||
      (header === 'Cookie' && !value.includes('='));
    if (isFile) throw unsupported(`${option} @file`);
    if (header) headers.push([header, value]);
    else if (name === 'H' || name === 'header') {
      const [, field, rest = ''] = /^([^:]+):([^]*)$/.exec(value) ?? [];
      if (field) headers.push([field.trim(), rest.trim()]);
    } else if (name === 'data-urlencode')
      data.push(
        value.replace(/(?<=^[^=]*=)[^]*|^[^=]*$/, (text) =>
          encodeURIComponent(text.toWellFormed()),
        ),
      );
    else if (DATA_OPTION.test(name)) data.push(value);
    else if (name === 'u' || name === 'user')
      headers.push(['Authorization', `Basic ${Buffer.from(value).toString('base64')}`]);
    else if (name === 'X' || name === 'request') method = value.toUpperCase();
    else if (name === 'url') addresses.push(value);
    else if (name === 'G' || name === 'get') isGet = true;
    else if (!takesValue(name) && !IGNORED_FLAG.test(name)) throw unsupported(option);
  }

  const [address] = addresses;
  if (!address || addresses.length > 1)
    throw new UserError((words) => words.requestOptions.curlAddress);
  if (!['', 'GET', 'POST'].includes(method)) throw unsupported(`-X ${method.slice(0, 10)}`);
  const kept = headers.filter(([name]) => !RESERVED.test(name) && !BROWSER_HEADER.test(name));
  // Browsers escape the brackets that curl would take for a range.
  const bare = address.replace(/\\([[\]{}])/g, '$1');
  const body = checkedBody(data.join('&'));
  if (isGet && body)
    return { address: `${bare}${bare.includes('?') ? '&' : '?'}${body}`, headers: kept };
  return {
    address: bare,
    headers: kept,
    post: method === 'POST' || (!method && data.length > 0) ? body : undefined,
  };
}
