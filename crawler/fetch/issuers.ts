/** Gets the intermediate certificates that a server left out, from where its certificate says. */

import { X509Certificate } from 'node:crypto';
import { trustedRoots } from '../../common/infra/net/connection.js';

const MAX_INTERMEDIATES = 3;

let roots: X509Certificate[] | undefined;

const isSignedBy = (certificate: X509Certificate, issuer: X509Certificate): boolean =>
  certificate.checkIssued(issuer) && certificate.verify(issuer.publicKey);

/**
 * The chain as PEM, if it leads to a trusted root. It is checked here because it is added to the
 * trusted roots, where a self-signed certificate would be trusted outright.
 */
export async function fetchIssuers(
  firstUrl: string,
  download: (url: string) => Promise<Uint8Array>,
): Promise<string[] | undefined> {
  roots ??= trustedRoots().map((pem) => new X509Certificate(pem));
  const chain: X509Certificate[] = [];
  for (let url: string | undefined = firstUrl; url && chain.length < MAX_INTERMEDIATES;) {
    const issuer: X509Certificate = new X509Certificate(await download(url));
    const below = chain.at(-1);
    if (!issuer.ca || issuer.checkIssued(issuer) || (below && !isSignedBy(below, issuer))) break;
    chain.push(issuer);
    if (roots.some((root) => isSignedBy(issuer, root))) return chain.map(String);
    url = /^CA Issuers - URI:(https?:\S+)/m.exec(issuer.infoAccess ?? '')?.[1];
  }
  return undefined;
}
