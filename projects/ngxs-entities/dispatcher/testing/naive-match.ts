const segments = (text: string) => (text === '' ? [] : text.split('.'));

/** AMQP's rule, written down as it reads. */
export function naiveMatch(pattern: string, topic: string): boolean {
  const fits = ([head, ...rest]: string[], given: string[]): boolean => {
    if (head === undefined) {
      return given.length === 0;
    }
    if (head === '#') {
      return fits(rest, given) || (given.length > 0 && fits([head, ...rest], given.slice(1)));
    }
    return given.length > 0 && (head === '*' || head === given[0]) && fits(rest, given.slice(1));
  };
  return fits(segments(pattern), segments(topic));
}
