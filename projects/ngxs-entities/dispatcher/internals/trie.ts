import type { Link } from './linked-list';
import { TrieNode } from './trie-node';

/** Values filed under AMQP patterns. */
export interface Trie<Value> {
  /** The value stays until the link is removed from its list. */
  add(pattern: string, value: Value): Link<Value>;
  /** The values whose patterns match, once for each `add`, in no set order. */
  match(topic: string): Value[];
}

// As in RabbitMQ, the empty string has no segment, while 'a.' has two.
const hasSegment = (text: string, start: number): boolean => text !== '' && start <= text.length;

function segmentEnd(text: string, start: number): number {
  const dot = text.indexOf('.', start);
  return dot < 0 ? text.length : dot;
}

export function createTrie<Value>(): Trie<Value> {
  const root = new TrieNode<Value>('', undefined);
  let step = 0;
  let firstStep = 0;
  // Two lists take turns to hold the nodes in play, so that a step allocates nothing.
  let reached: TrieNode<Value>[] = [];
  let spare: TrieNode<Value>[] = [];
  let count = 0;

  function add(pattern: string, value: Value): Link<Value> {
    let node = root;
    for (let start = 0, end; hasSegment(pattern, start); start = end + 1) {
      end = segmentEnd(pattern, start);
      node = node.grow(pattern, start, end);
    }
    return node.append(value);
  }

  function reach(node: TrieNode<Value> | undefined, found: Value[]): void {
    // A `#` may stand for nothing, so reaching its parent reaches it too.
    for (; node && node.seen !== step; node = node['#']) {
      if (!node.repeats || !node.isLeaf) {
        reached[count++] = node;
      } else if (node.seen < firstStep) {
        // A final `#` takes whatever follows, so it need not stay in play.
        node.copyTo(found);
      }
      node.seen = step;
    }
  }

  // All branches advance together and a node is reached once a step, so nothing backtracks.
  function match(topic: string): Value[] {
    const found: Value[] = [];
    count = 0;
    firstStep = ++step;
    reach(root, found);
    for (let start = 0, end; count && hasSegment(topic, start); start = end + 1) {
      end = segmentEnd(topic, start);
      const inPlay = count;
      const previous = reached;
      reached = spare;
      spare = previous;
      count = 0;
      step++;
      for (let index = 0; index < inPlay; index++) {
        const node = previous[index];
        reach(node.find(topic, start, end), found);
        reach(node['*'], found);
        if (node.repeats) {
          reach(node, found);
        }
      }
    }
    while (count) {
      reached[--count].copyTo(found);
    }
    return found;
  }

  return { add, match };
}
