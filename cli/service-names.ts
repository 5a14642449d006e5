/** In the order in which one process starts them: the planner asks who is there to do the work. */
export const SERVICE_NAMES = ['bot', 'crawler', 'comparator', 'planner'] as const;
export type ServiceName = (typeof SERVICE_NAMES)[number];
