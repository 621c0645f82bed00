interface TrieNode<Value> {
  readonly segment: string;
  readonly values: Set<Value>;
  /** Children by the hash of their segment, which a match can work out without making a string. */
  readonly children: Map<number, TrieNode<Value>[]>;
  /** The wildcard children again, which saves two look-ups at each step of a match. */
  '*': TrieNode<Value> | undefined;
  '#': TrieNode<Value> | undefined;
  /** The last step that reached this node. */
  seen: number;
}

type Change = 'add' | 'delete';

/** Values filed under AMQP patterns. */
export interface Trie<Value> {
  edit(change: Change, pattern: string, value: Value): void;
  /** The values whose patterns match, once for each pattern, in no set order. */
  match(topic: string): Value[];
}

const DOT = 46;

export function createTrie<Value>(): Trie<Value> {
  const createNode = (segment: string): TrieNode<Value> => ({
    segment,
    values: new Set(),
    children: new Map(),
    '*': undefined,
    '#': undefined,
    seen: 0,
  });
  const root = createNode('');
  let step = 0;
  let end = 0;
  // Two lists take turns to hold the nodes in play, so that a step allocates nothing.
  let reached: TrieNode<Value>[] = [];
  let spare: TrieNode<Value>[] = [];
  let count = 0;

  /** The hash of the segment at `start`. Leaves `end` behind that segment. */
  function scan(text: string, start: number): number {
    let hash = 0;
    let at = start;
    for (let code; at < text.length && (code = text.charCodeAt(at)) !== DOT; at++) {
      hash = (hash * 31 + code) & 0xffffff;
    }
    end = at;
    return hash;
  }

  // As in RabbitMQ, the empty string has no segment, while 'a.' has two.
  const hasSegment = (text: string, start: number): boolean => text !== '' && start <= text.length;

  /** Changes the values of a pattern, growing the path to it and pruning what ends up empty. */
  function edit(change: Change, pattern: string, value: Value, node = root, start = 0): void {
    if (!hasSegment(pattern, start)) {
      node.values[change](value);
      return;
    }
    const hash = scan(pattern, start);
    const segment = pattern.slice(start, end);
    const bucket = node.children.get(hash) ?? [];
    const child = bucket.find((other) => other.segment === segment) ?? createNode(segment);
    edit(change, pattern, value, child, end + 1);
    const kept = child.values.size || child.children.size ? [child] : [];
    if (segment === '*' || segment === '#') {
      node[segment] = kept[0];
    }
    if (kept.push(...bucket.filter((other) => other !== child))) {
      node.children.set(hash, kept);
    } else {
      node.children.delete(hash);
    }
  }

  function reach(node: TrieNode<Value> | undefined): void {
    // A `#` may stand for nothing, so reaching its parent reaches it too.
    for (; node && node.seen !== step; node = node['#']) {
      node.seen = step;
      reached[count++] = node;
    }
  }

  // All branches advance together and a node is reached once a step, so nothing backtracks.
  function match(topic: string): Value[] {
    const found: Value[] = [];
    count = 0;
    step++;
    reach(root);
    for (let start = 0; count && hasSegment(topic, start); start = end + 1) {
      const hash = scan(topic, start);
      const inPlay = count;
      const previous = reached;
      reached = spare;
      spare = previous;
      count = 0;
      step++;
      for (let index = 0; index < inPlay; index++) {
        const node = previous[index];
        const bucket = node.children.get(hash);
        if (bucket) {
          for (const child of bucket) {
            if (child.segment.length === end - start && topic.startsWith(child.segment, start)) {
              reach(child);
            }
          }
        }
        reach(node['*']);
        if (node.segment === '#') {
          reach(node);
        }
      }
    }
    while (count) {
      for (const value of reached[--count].values) {
        found.push(value);
      }
    }
    return found;
  }

  return { edit, match };
}
