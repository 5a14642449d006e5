export const SERVICE_NAMES = ['bot', 'planner', 'crawler', 'comparator'] as const;
export type ServiceName = (typeof SERVICE_NAMES)[number];
