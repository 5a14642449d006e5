/** In startup order. The planner is last because it checks which consumers are running. */
export const SERVICE_NAMES = ['bot', 'crawler', 'comparator', 'planner'] as const;
export type ServiceName = (typeof SERVICE_NAMES)[number];
