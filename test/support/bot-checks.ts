/** Small stand-ins for each vendor's challenge, with its marks and an id that varies. */
export const BOT_CHECKS: Record<string, (id: string) => string> = {
  Cloudflare: (id) =>
    `<title>Just a moment...</title><p>Ray ID: ${id}</p><script>window._cf_chl_opt = { cRay: '${id}' }</script>`,
  Akamai: (id) =>
    `<title>Access Denied</title><h1>Access Denied</h1>Reference&#32;&#35;18&#46;${id}`,
  Imperva: (id) =>
    `<iframe src="/_Incapsula_Resource?CWUDNSAI=9">Incapsula incident ID: ${id}</iframe>`,
  DataDome: (id) =>
    `<p>Please enable JS</p><script>var dd = { cid: '${id}', host: 'geo.captcha-delivery.com' }</script>`,
  'AWS WAF': (id) =>
    `<script>window.gokuProps = { key: '${id}' }</script><div id="challenge-container"></div>`,
};
