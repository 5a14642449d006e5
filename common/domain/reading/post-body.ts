/** The body of a POST request: JSON or form data. */

import { MASK } from './steps.js';

/** The name or label of a field that holds a secret. */
export const SECRET_NAME =
  /pass(?!enger)|pwd|token|secret|(api|access|private|licen[cs]e).?key|auth(?!or)|sess|[cx]srf|signature|credential|kennwort|парол|contrase|clave|senha|(^|[\W_])(pw|pin|otp)($|[\W_])|^key$/i;
/** Each gives all that comes before a field's value, the field's name, and the value. */
const JSON_FIELD = /("([^"]{1,80})"\s*:\s*)("(?:[^"\\]|\\.)*"|\d+)/g;
const FORM_FIELD = /((?:^|&)([^=&]{1,80})=)([^&]+)/g;

export const isJson = (body: string): boolean => /^\s*[[{]/.test(body);

export const contentTypeOf = (body: string): string =>
  isJson(body) ? 'application/json' : 'application/x-www-form-urlencoded';

const fieldOf = (body: string): RegExp => (isJson(body) ? JSON_FIELD : FORM_FIELD);

/** Such as multipart data or XML, in which we cannot tell a secret from the rest. */
const isOpaque = (body: string): boolean => !isJson(body) && !/^([^=\s<]+=[^\r\n]*)?$/.test(body);

/** The values of the fields whose names suggest a secret. */
export function secretsInBody(body: string): string[] {
  if (isOpaque(body)) return [body];
  return [...body.matchAll(fieldOf(body))].flatMap(([, , name = '', value = '']) =>
    SECRET_NAME.test(name) ? value.replace(/^"|"$/g, '') : [],
  );
}

export function maskedBody(body: string): string {
  if (isOpaque(body)) return MASK;
  return body.replace(fieldOf(body), (field, start: string, name: string) =>
    SECRET_NAME.test(name) ? start + MASK : field,
  );
}
