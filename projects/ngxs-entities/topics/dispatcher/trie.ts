interface TrieNode<Value> {
  readonly values: Set<Value>;
  /** Children by segment, wildcards included. */
  readonly children: Map<string, TrieNode<Value>>;
  /** The wildcard children again, which saves two look-ups at each step of a match. */
  star: TrieNode<Value> | undefined;
  hash: TrieNode<Value> | undefined;
  /** A `#` stays in play for every further segment. */
  readonly loops: boolean;
  /** The last step that reached this node. */
  seen: number;
}

/** Values filed under AMQP patterns. */
export interface Trie<Value> {
  add(pattern: string, value: Value): void;
  remove(pattern: string, value: Value): void;
  /** The values whose patterns match, once for each pattern, in no set order. */
  match(topic: string): Value[];
}

export function createTrie<Value>(): Trie<Value> {
  const createNode = (loops: boolean): TrieNode<Value> => ({
    values: new Set(),
    children: new Map(),
    star: undefined,
    hash: undefined,
    loops,
    seen: 0,
  });
  const root = createNode(false);
  let step = 0;

  /** Changes the values of a pattern, growing the path to it and pruning what ends up empty. */
  function edit(
    node: TrieNode<Value>,
    segments: string[],
    change: (values: Set<Value>) => void,
  ): void {
    const segment = segments.shift();
    if (segment === undefined) {
      return change(node.values);
    }
    const { children } = node;
    const child = children.get(segment) ?? createNode(segment === '#');
    edit(child, segments, change);
    if (child.values.size || child.children.size) {
      children.set(segment, child);
    } else {
      children.delete(segment);
    }
    node.star = children.get('*');
    node.hash = children.get('#');
  }

  function reach(reached: TrieNode<Value>[], node: TrieNode<Value> | undefined): void {
    // A `#` may stand for nothing, so reaching its parent reaches it too.
    for (; node && node.seen !== step; node = node.hash) {
      node.seen = step;
      reached.push(node);
    }
  }

  // All branches advance together and a node is reached once a step, so nothing backtracks.
  function match(topic: string): Value[] {
    let reached: TrieNode<Value>[] = [];
    step++;
    reach(reached, root);
    for (let start = 0; topic && start <= topic.length && reached.length;) {
      const dot = topic.indexOf('.', start);
      const end = dot < 0 ? topic.length : dot;
      const segment = topic.slice(start, end);
      const previous = reached;
      reached = [];
      start = end + 1;
      step++;
      for (const node of previous) {
        if (node.children.size) {
          reach(reached, node.children.get(segment));
          reach(reached, node.star);
        }
        if (node.loops) {
          reach(reached, node);
        }
      }
    }
    const found: Value[] = [];
    for (const node of reached) {
      for (const value of node.values) {
        found.push(value);
      }
    }
    return found;
  }

  // As in RabbitMQ, the empty string has no segment, while 'a.' has two.
  const split = (pattern: string): string[] => (pattern ? pattern.split('.') : []);

  return {
    add: (pattern, value) => edit(root, split(pattern), (values) => values.add(value)),
    remove: (pattern, value) => edit(root, split(pattern), (values) => values.delete(value)),
    match,
  };
}
