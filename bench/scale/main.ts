import { runParts } from '../corpus.js';
import { broker, comparator, store, telegram } from './ceilings.js';
import { mongo, rabbit } from './cluster.js';
import { million } from './million.js';
import { backlog, planner } from './planning.js';
import { replicas } from './replicas.js';
import { planners, unchanged } from './unchanged.js';

try {
  await runParts(
    {
      unchanged,
      planners,
      million,
      replicas,
      planner,
      backlog,
      broker,
      store,
      comparator,
      telegram,
    },
    false,
  );
} finally {
  await Promise.all([rabbit.remove(), mongo.kill()]);
}
