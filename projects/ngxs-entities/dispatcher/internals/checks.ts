import { TopicError } from './topic-error';

const MAX_LENGTH = 1024;

export function checkTopic(text: unknown, role: 'topic' | 'pattern'): void {
  if (typeof text !== 'string') {
    throw new TopicError('INVALID_TOPIC', `A ${role} must be a string, not ${kindOf(text)}.`);
  }
  if (text.length > MAX_LENGTH) {
    throw new TopicError(
      'INVALID_TOPIC',
      `The ${role} '${text.slice(0, 40)}...' is over ${MAX_LENGTH} characters.`,
    );
  }
}

export function checkHandler(handler: unknown, target: string | readonly string[]): void {
  if (typeof handler !== 'function') {
    throw new TopicError(
      'INVALID_HANDLER',
      `Cannot attach ${kindOf(handler)} to '${target}': it must be a function.`,
    );
  }
}

export function checkOption(valid: boolean, name: string, expected: string): void {
  if (!valid) {
    throw new TopicError('INVALID_OPTION', `'${name}' must be ${expected}.`);
  }
}

/** A timer fires at once for a delay that does not fit in 31 bits. */
export function checkDelay(delay: number, name: string): void {
  checkOption(delay > 0 && delay < 2 ** 31, name, 'a positive number of milliseconds');
}

/** One pattern or several, as a checked list of its own. */
export function patternList(patterns: string | readonly string[]): string[] {
  const list: string[] = Array.isArray(patterns) ? [...patterns] : [patterns];
  list.forEach((pattern) => checkTopic(pattern, 'pattern'));
  return list;
}

export function kindOf(value: unknown): string {
  return value === null ? 'null' : typeof value;
}
