import { type Link, LinkedList } from './linked-list';

/** The hash of a part of a text, which a match can work out without making a string. */
function hashOf(text: string, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at++) {
    hash = (Math.imul(hash, 31) + text.charCodeAt(at)) & 0xffffff;
  }
  return hash;
}

/**
 * One segment of the patterns that begin alike, and the values of the pattern that ends there. It
 * leaves the trie when it has neither values nor children.
 */
export class TrieNode<Value> extends LinkedList<Value> {
  '*': TrieNode<Value> | undefined = undefined;
  '#': TrieNode<Value> | undefined = undefined;
  /** Whether its segment is `#`. */
  readonly repeats: boolean;
  /** The last step of a match that reached this node. */
  seen = 0;
  /** Most nodes have one literal child at most, and need no map. */
  private word: TrieNode<Value> | undefined = undefined;
  /** The other literal children, by hash. Those that hash alike are chained through `twin`. */
  private words: Map<number, TrieNode<Value>> | undefined = undefined;
  private twin: TrieNode<Value> | undefined = undefined;

  constructor(
    readonly segment: string,
    private readonly parent: TrieNode<Value> | undefined,
  ) {
    super();
    this.repeats = segment === '#';
  }

  get isLeaf(): boolean {
    return !(this.word ?? this.words ?? this['*'] ?? this['#']);
  }

  /** The literal child whose segment is this part of the text. */
  find(text: string, start: number, end: number): TrieNode<Value> | undefined {
    if (this.word?.spells(text, start, end)) {
      return this.word;
    }
    let child = this.words?.get(hashOf(text, start, end));
    while (child && !child.spells(text, start, end)) {
      child = child.twin;
    }
    return child;
  }

  /** The child for this part of a pattern, which is made if there is none. */
  grow(pattern: string, start: number, end: number): TrieNode<Value> {
    const sign = end - start === 1 && pattern[start];
    // By name, since a computed key that varies is a slow look-up.
    if (sign === '*') {
      return (this['*'] ??= new TrieNode('*', this));
    }
    if (sign === '#') {
      return (this['#'] ??= new TrieNode('#', this));
    }
    return this.find(pattern, start, end) ?? this.addWord(pattern.slice(start, end));
  }

  override remove(link: Link<Value>): void {
    super.remove(link);
    this.prune();
  }

  private spells(text: string, start: number, end: number): boolean {
    const { segment } = this;
    if (segment.length !== end - start) {
      return false;
    }
    // For a short word this beats `startsWith`. It goes backwards since siblings often begin alike.
    let at = segment.length - 1;
    while (at >= 0 && segment.charCodeAt(at) === text.charCodeAt(start + at)) {
      at--;
    }
    return at < 0;
  }

  private addWord(segment: string): TrieNode<Value> {
    const child = new TrieNode(segment, this);
    if (this.word) {
      const hash = hashOf(segment, 0, segment.length);
      this.words ??= new Map();
      child.twin = this.words.get(hash);
      this.words.set(hash, child);
    } else {
      this.word = child;
    }
    return child;
  }

  private prune(): void {
    const { parent } = this;
    if (!parent || this.first || !this.isLeaf) {
      return;
    }
    if (parent['*'] === this) {
      parent['*'] = undefined;
    } else if (parent['#'] === this) {
      parent['#'] = undefined;
    } else if (parent.word === this) {
      parent.word = undefined;
    } else if (parent.words) {
      this.leave(parent.words);
      parent.words = parent.words.size ? parent.words : undefined;
    }
    parent.prune();
  }

  private leave(words: Map<number, TrieNode<Value>>): void {
    const hash = hashOf(this.segment, 0, this.segment.length);
    let ahead = words.get(hash);
    while (ahead && ahead.twin !== this) {
      ahead = ahead.twin;
    }
    if (ahead) {
      ahead.twin = this.twin;
    } else if (this.twin) {
      words.set(hash, this.twin);
    } else {
      words.delete(hash);
    }
  }
}
