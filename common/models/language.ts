import { z } from 'zod';

export const languageSchema = z.enum(['en', 'ru', 'es']);
export type Language = z.infer<typeof languageSchema>;
