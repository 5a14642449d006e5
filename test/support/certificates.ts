import { execFileSync } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFolder } from './wait.js';

interface Options {
  /** The folder of the certificate that signs it. Without one, it signs itself. */
  issuer?: string;
  subject?: string;
  isAuthority?: boolean;
  issuerUrl?: string;
  host?: string;
  keyType?: 'rsa';
  folder?: string;
}

export function makeCertificate(options: Options = {}) {
  const { issuer, subject = 'Site', isAuthority, issuerUrl, host = 'IP:127.0.0.1' } = options;
  const folder = options.folder ?? scratchFolder();
  const extensions = [
    `basicConstraints=critical,CA:${isAuthority ? 'TRUE' : 'FALSE'}`,
    // The benchmark's peers verify strictly, and so want a key usage in each authority.
    isAuthority ? 'keyUsage=critical,keyCertSign' : `subjectAltName=${host}`,
    ...(issuerUrl ? [`authorityInfoAccess=caIssuers;URI:${issuerUrl}`] : []),
  ];
  const args = [
    ...['req', '-x509', '-nodes', '-days', '2', '-subj', `/CN=${subject}`, '-config', '/dev/null'],
    ...(options.keyType
      ? ['-newkey', 'rsa:2048']
      : ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256']),
    ...['-keyout', 'key.pem', '-out', 'cert.pem'],
    ...(issuer ? ['-CA', join(issuer, 'cert.pem'), '-CAkey', join(issuer, 'key.pem')] : []),
    ...extensions.flatMap((one) => ['-addext', one]),
  ];
  execFileSync('openssl', args, { cwd: folder, stdio: 'pipe' });
  const [key, cert] = [
    readFileSync(join(folder, 'key.pem')),
    readFileSync(join(folder, 'cert.pem')),
  ];
  const { raw: der, fingerprint256: sha256 } = new X509Certificate(cert);
  return { folder, key, cert, der, sha256 };
}

/** Makes the root that the tests' processes trust, and gives the path for `NODE_EXTRA_CA_CERTS`. */
export const makeRoot = (folder: string) =>
  join(makeCertificate({ subject: 'Test root', isAuthority: true, folder }).folder, 'cert.pem');

export const root = () => dirname(process.env.NODE_EXTRA_CA_CERTS!);
