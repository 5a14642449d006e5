import { idOf } from '../../common/domain/noise/ignore-rule.js';
import type { Watch } from '../../common/models/watch.js';

/** Consent is tied to the watch's current secrets, so it lapses when they change. */
export const consentFor = ({ request }: Watch): string | null =>
  request.secret ? idOf(request.secret.sealed) : null;

export const needsConsent = (watch: Watch): boolean =>
  watch.request.secret !== undefined && watch.modelConsent !== consentFor(watch);

export const usesModel = (watch: Watch): boolean => !watch.noModel && !needsConsent(watch);
