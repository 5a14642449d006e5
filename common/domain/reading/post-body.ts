/** The body of a POST request: JSON or form data. */

import { MASK } from './steps.js';

const SECRET_NAME =
  /pass|pwd|token|secret|key(?!word)|auth(?!or)|sess|[cx]srf|signature|credential|^(pin|otp)$/i;
/** Each gives all that comes before a field's value, the field's name, and the value. */
const JSON_FIELD = /("([^"]{1,80})"\s*:\s*)("(?:[^"\\]|\\.)*"|\d+)/g;
const FORM_FIELD = /((?:^|&)([^=&]{1,80})=)([^&]+)/g;

export const isJson = (body: string): boolean => /^\s*[[{]/.test(body);

export const contentTypeOf = (body: string): string =>
  isJson(body) ? 'application/json' : 'application/x-www-form-urlencoded';

const fieldOf = (body: string): RegExp => (isJson(body) ? JSON_FIELD : FORM_FIELD);

/** The values of the fields whose names suggest a secret. */
export const secretsInBody = (body: string): string[] =>
  [...body.matchAll(fieldOf(body))].flatMap(([, , name = '', value = '']) =>
    SECRET_NAME.test(name) ? value.replace(/^"|"$/g, '') : [],
  );

export const maskedBody = (body: string): string =>
  body.replace(fieldOf(body), (field, start: string, name: string) =>
    SECRET_NAME.test(name) ? start + MASK : field,
  );
