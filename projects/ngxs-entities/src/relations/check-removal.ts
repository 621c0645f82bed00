import {
  Commit,
  diffRows,
  failure,
  Fields,
  LoggedFeed,
  oneFor,
  parseEntity,
  removedBy,
  Table,
  tableOf,
} from 'ngxs-entities/internals';
import { childrenAmong, ChildrenOf, consequencesOf, RowRef } from './consequences';
import { Relation, without } from './relation';
import { stagedRenames } from './renames';

/** Throws if a removal is restricted, or would leave a child that its schema refuses. */
export function checkRemoval(
  roots: readonly RowRef[],
  relations: Iterable<Relation>,
  commit?: Commit,
): void {
  const visibleIn = (feed: LoggedFeed): Table<Fields> => {
    const write = commit?.find(feed);
    return write ? tableOf(write.model) : feed.log.visibleTable;
  };
  // The index does not know yet of the references that this very commit makes.
  const newChildren = oneFor((relation: Relation) => {
    const children = new Map<string, string[]>();
    for (const { id, entity } of diffRows(
      relation.child.log.visibleTable,
      visibleIn(relation.child),
    ).came) {
      for (const parent of relation.parentsIn(entity)) {
        if (!children.has(parent)) children.set(parent, []);
        children.get(parent)?.push(`${id}`);
      }
    }
    return children;
  });
  const childrenOf: ChildrenOf = (relation, parent) => {
    const keys = [...relation.childrenOf(parent), ...(newChildren(relation).get(parent) ?? [])];
    const table = visibleIn(relation.child);
    return childrenAmong(relation, parent, keys, (key) => table.row(key)?.entity);
  };

  const { cleared, restricting } = consequencesOf(roots, relations, childrenOf);
  if (restricting.length) {
    const [{ relation, parent, key }] = restricting;
    const { child, field } = relation;
    const message = `It cannot be removed while "${field}" of row "${key}" in state "${child.setup.state}" refers to it`;
    const id = relation.parent.log.rowOf(parent)?.id ?? parent;
    throw failure('RESTRICTED', message, relation.parent.setup.state, id);
  }
  for (const { relation, parent, key, entity } of cleared)
    parseEntity(relation.child.setup, relation.redirected(entity, without(parent)), key);
}

/** The rows that the handlers of a commit have removed on purpose, and not put back. */
export function stagedRemovals(commit: Commit, feeds: Iterable<LoggedFeed>): RowRef[] {
  return [...feeds].flatMap((feed) => {
    const write = commit.find(feed);
    if (!write) return [];
    const table = tableOf(write.model);
    const removed = new Set(write.steps().flatMap(removedBy).map(String));
    // The children of a row that got a new id first still know it by the old one.
    const formers = [...stagedRenames(commit, feed)].flatMap(([key, { to }]) =>
      removed.has(`${to}`) && !table.has(to) ? key : [],
    );
    return [...removed, ...formers].filter((key) => !table.has(key)).map((key) => ({ feed, key }));
  });
}
