/** Calls the bot's API. Addresses are relative, so that the app also works under a path of `PUBLIC_URL`. */

const SESSION = 'pagebell-session';

/** `status` is 0 if there was no answer. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    detail: string,
  ) {
    super(detail);
  }
}

/** In Telegram a session lasts as long as the window, since the next one may be another account's. */
const storage = (): Storage =>
  sessionStorage.getItem('in-telegram') ? sessionStorage : localStorage;

export const hasSession = (): boolean => storage().getItem(SESSION) !== null;

export async function send(method: string, path: string, body?: object): Promise<Response> {
  const response = await fetch(`api/${path}`, {
    method,
    headers: {
      authorization: `Bearer ${storage().getItem(SESSION) ?? ''}`,
      'content-type': 'application/json',
    },
    body: body && JSON.stringify(body),
  }).catch(() => Promise.reject(new ApiError(0, '')));
  if (response.ok) return response;
  if (response.status === 401 && path !== 'session') {
    storage().removeItem(SESSION);
    location.reload();
  }
  const problem: unknown = await response.json().catch(() => null);
  const isProblem = problem instanceof Object && 'detail' in problem;
  throw new ApiError(isProblem ? response.status : 0, isProblem ? String(problem.detail) : '');
}

/** The server checks each answer against the schema that `T` comes from. */
export const call = async <T>(method: string, path: string, body?: object): Promise<T> =>
  // eslint-disable-next-line @typescript-eslint/no-unsafe-return
  (await send(method, path, body)).json();

export async function signIn(login: { link: string } | { initData: string }): Promise<void> {
  if ('initData' in login) sessionStorage.setItem('in-telegram', 'true');
  const { token } = await call<{ token: string }>('POST', 'session', login);
  storage().setItem(SESSION, token);
}

export async function signOut(): Promise<void> {
  await send('DELETE', 'session');
  storage().removeItem(SESSION);
  location.reload();
}
