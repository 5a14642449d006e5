import {
  failed,
  FailureError,
  type Failed,
  type FailureCode,
} from '../../domain/reading/failure.js';

/** Matched against an error's code, or its name if it has none. The first match wins. */
const CAUSES: [RegExp, FailureCode][] = [
  [/^(ENOTFOUND|ENODATA|EAI_)/, 'name-not-found'],
  [/^ECONNREFUSED$/, 'refused'],
  [/^(EHOST|ENET|EADDRNOTAVAIL)/, 'unreachable'],
  [/TIMEOUT|^ETIMEDOUT$|^TimeoutError$/, 'timeout'],
  [/^CERT_HAS_EXPIRED$/, 'certificate-expired'],
  [/CERT|^UNABLE_TO_|^INVALID_CA$|^HOSTNAME_MISMATCH$/, 'certificate-invalid'],
  [/^ERR_(SSL|TLS)_|^EPROTO$/, 'tls'],
  [/^(ECONNRESET|EPIPE|UND_ERR_SOCKET|UND_ERR_RES_CONTENT_LENGTH_MISMATCH)$/, 'cut-off'],
  [/^(Z_BUF_ERROR|HPE_INVALID_EOF_STATE)$/, 'cut-off'],
  [/^ERR_BUFFER_TOO_LARGE$/, 'too-large'],
];

/** Maps whatever a fetch threw to a failure code. */
export function transportFailure(error: unknown): Failed {
  if (error instanceof FailureError) return error.result;
  if (error instanceof AggregateError) return transportFailure(error.errors[0]);
  if (!(error instanceof Error)) return failed('bad-response');
  const key = 'code' in error && typeof error.code === 'string' ? error.code : error.name;
  const code = CAUSES.find(([pattern]) => pattern.test(key))?.[1];
  if (code) return failed(code);
  return error.cause ? transportFailure(error.cause) : failed('bad-response');
}
