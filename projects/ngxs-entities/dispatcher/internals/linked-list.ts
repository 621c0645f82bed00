/** A value's place in a list. */
export interface Link<Value> {
  readonly value: Value;
  readonly list: LinkedList<Value>;
  previous: Link<Value> | undefined;
  next: Link<Value> | undefined;
}

/** Values in order of arrival. Unlike a `Set`, it hashes nothing, and costs nothing while empty. */
export class LinkedList<Value> {
  first: Link<Value> | undefined = undefined;
  private last: Link<Value> | undefined = undefined;

  append(value: Value): Link<Value> {
    const link: Link<Value> = { value, list: this, previous: this.last, next: undefined };
    if (this.last) {
      this.last.next = link;
    } else {
      this.first = link;
    }
    return (this.last = link);
  }

  /** The link must still be in this list. */
  remove(link: Link<Value>): void {
    const { previous, next } = link;
    if (previous) {
      previous.next = next;
    } else {
      this.first = next;
    }
    if (next) {
      next.previous = previous;
    } else {
      this.last = previous;
    }
    // Whoever holds on to a removed value must not keep its former neighbours alive.
    link.previous = link.next = undefined;
  }

  *[Symbol.iterator](): Iterator<Value> {
    for (let link = this.first; link; link = link.next) {
      yield link.value;
    }
  }

  /** Pushes the values onto an array, without the cost of an iterator. */
  copyTo(values: Value[]): void {
    for (let link = this.first; link; link = link.next) {
      values.push(link.value);
    }
  }
}
