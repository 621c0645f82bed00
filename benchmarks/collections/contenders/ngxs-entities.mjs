import { entityStateContender } from '../entity-state-contender.mjs';
import { isOpen, WINDOW } from '../readers.mjs';
import * as library from 'ngxs-entities';

export function create() {
  const contender = entityStateContender(library, (Rows) =>
    library.entityView(Rows, { where: isOpen, orderBy: 'score' }).range(0, WINDOW),
  );
  return {
    ...contender,
    move: (id, index) => contender.send(library.Move, id, index),
    snapshot: () => contender.store.snapshot(),
  };
}
