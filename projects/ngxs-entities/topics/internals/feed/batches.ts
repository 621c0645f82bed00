import { type EntityStateClass } from 'ngxs-entities';
import { batchTarget, lenientBatch, withOrigin } from 'ngxs-entities/internals';
import type { Routed } from './store-queue';

/**
 * Folds the entity actions into one batch for each state. Any other action keeps its place, since
 * it may read what came before it.
 */
export function inBatches(burst: readonly Routed[]): Routed[] {
  const folded: Routed[] = [];
  const open = new Map<EntityStateClass, Routed & { actions: object[] }>();
  const close = (): void => {
    open.forEach(({ actions, ...first }, state) =>
      folded.push({ ...first, action: lenientBatch(state, actions, first.report) }),
    );
    open.clear();
  };

  for (const routed of burst) {
    const { cause, stamp } = routed;
    const action = withOrigin(routed.action, { kind: 'topic', stamp });
    const state = batchTarget(action);
    const batch = state && open.get(state);
    if (!state) {
      close();
      folded.push(routed);
    } else if (batch && alike(batch.cause, cause)) {
      batch.actions.push(action);
    } else {
      if (batch) {
        close();
      }
      open.set(state, { ...routed, actions: [action] });
    }
  }
  close();
  return folded;
}

// A batch has one cause, which decides whether its changes are forwarded and how deep they count.
function alike(a: Routed['cause'], b: Routed['cause']): boolean {
  return !a.shared === !b.shared && a.trail.length === b.trail.length;
}
