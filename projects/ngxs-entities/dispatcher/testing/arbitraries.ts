import fc from 'fast-check';

// Few words, so that many pairs match. The odd ones trip up regular expressions and plain objects.
const word = fc.oneof(
  { weight: 8, arbitrary: fc.constantFrom('a', 'b', 'ab') },
  { weight: 1, arbitrary: fc.constantFrom('', 'a+', 'a*', '#b', '__proto__', 'é', '*', '#') },
);
const joined = (segment: fc.Arbitrary<string>) =>
  fc.array(segment, { maxLength: 5 }).map((segments) => segments.join('.'));

export const anyTopic = joined(word);
export const anyPattern = joined(fc.oneof(word, fc.constantFrom('*', '#')));
