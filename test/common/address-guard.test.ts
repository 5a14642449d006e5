import { describe, expect, it } from 'vitest';
import {
  isPublicAddress,
  isRefusedOutright,
  mayConnect,
  parseAllowedHost,
} from '../../common/infra/net/address-guard.js';

const allowing = (...entries: string[]) => entries.map((entry) => parseAllowedHost(entry)!);

describe('which addresses are public', () => {
  const reserved = `0.0.0.0 0.1.2.3 10.0.0.1 100.64.0.1 100.127.255.255 127.0.0.1 127.255.0.1 169.254.0.1
    172.16.0.1 172.31.255.255 192.0.0.1 192.0.2.1 192.88.99.1 192.168.1.1 198.18.0.1 198.19.255.255
    198.51.100.1 203.0.113.1 224.0.0.1 240.0.0.1 255.255.255.255 :: ::1 ::7f00:1 ::8.8.8.8 ::ffff:127.0.0.1
    ::ffff:a00:1 ::ffff:0:a00:1 64:ff9b::a00:1 64:ff9b:1::1 100::1 2001::1 2001:db8::1 2002:a00:1:: 3fff::1
    fc00::1 fd12::1 fe80::1 fe80::1%eth0 fec0::1 ff02::1 nonsense`;
  it.each(reserved.split(/\s+/))('refuses %s', (address) =>
    expect(isPublicAddress(address)).toBe(false),
  );

  const open =
    '1.1.1.1 9.255.255.255 11.0.0.0 100.63.255.255 100.128.0.0 172.15.255.255 172.32.0.0 223.255.255.255 2606:4700::1 ::ffff:1.1.1.1 64:ff9b::101:101';
  it.each(open.split(' '))('takes %s', (address) => expect(isPublicAddress(address)).toBe(true));

  const spellings =
    '2130706433 0x7f000001 0177.0.0.1 127.1 0 127.0.0.1. ①②⑦.0.0.1 %31%32%37.0.0.1 [::ffff:127.0.0.1] [0:0:0:0:0:0:0:1] LOCALHOST. a.localhost';
  it.each(spellings.split(' '))('recognises the spelling %s', (host) => {
    expect(isRefusedOutright(new URL(`http://${host}/`), [])).toBe(true);
  });
});

describe('ALLOW_HOSTS', () => {
  it.each([
    ['10.0.0.0/8', 'nas', 80, '10.1.2.3', true],
    ['10.0.0.0/8', 'nas', 80, '::ffff:10.1.2.3', true],
    ['10.0.0.0/8', 'nas', 80, '192.168.0.1', false],
    ['10.0.0.0/8', 'nas', 80, 'fd00::1', false],
    ['fd00::/8', 'nas', 80, 'fd00::1', true],
    ['::1', 'nas', 80, '::1', true],
    ['NAS.local', 'nas.local', 80, '192.168.0.1', true],
    ['nas.local', 'other.nas.local', 80, '192.168.0.1', false],
    ['127.0.0.1:80', 'x', 80, '127.0.0.1', true],
    ['127.0.0.1:80', 'x', 81, '127.0.0.1', false],
    ['127.0.0.1', 'x', 80, '127.0.0.2', false],
  ])('%s, for %s:%i at %s, gives %s', (entry, host, port, address, expected) => {
    expect(mayConnect({ host, port }, address, allowing(entry))).toBe(expected);
  });

  it.each(['10.0.0.0/33', 'http://nas', '*.local', 'a b'])('has no entry %s', (entry) => {
    expect(parseAllowedHost(entry)).toBeUndefined();
  });
});
