/**
 * The payload where no catalog says more. It is not `unknown`, because a handler must be free to
 * state its own payload type or none, as handlers written for topic-dispatch do.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Untyped = any;

/** The catalog that allows every topic and payload. */
export type OpenCatalog = Record<string, Untyped>;

/** `'amqp'`: `*` is one segment and `#` is zero or more. `'segment'`: both are one segment. */
export type Wildcards = 'amqp' | 'segment';

type Split<Text> = Text extends `${infer Head}.${infer Rest}` ? [Head, ...Split<Rest>] : [Text];

type Segments<Text> = Text extends '' ? [] : Split<Text>;

// A segment that is `string`, from a template literal, may equal any other.
type Fits<Wanted, Given, Mode> = Wanted extends [infer Head, ...infer Rest]
  ? [Head, Mode] extends ['#', 'amqp']
    ? | Fits<Rest, Given, Mode>
      | (Given extends [unknown, ...infer Tail] ? Fits<Wanted, Tail, Mode> : never)
    : Given extends [infer First, ...infer Tail]
      ? Head extends '*' | '#' | First
        ? Fits<Rest, Tail, Mode>
        : First extends Head
          ? Fits<Rest, Tail, Mode>
          : never
      : never
  : Given extends []
    ? true
    : never;

type Matching<Topic, Pattern, Mode> = Topic extends string
  ? string extends Topic | Pattern
    ? Topic
    : [Pattern, Mode] extends ['*' | '#', 'segment']
      ? Topic
      : true extends Fits<Segments<Pattern>, Segments<Topic>, Mode>
        ? Topic
        : never
  : never;

/** The topics of a catalog that a pattern can match. */
export type TopicOf<
  Catalog,
  Pattern extends string,
  Mode extends Wildcards = 'amqp',
> = (Pattern extends unknown ? Matching<keyof Catalog, Pattern, Mode> : never) &
  keyof Catalog &
  string;

/** The union of the payloads that a pattern can match in a catalog. */
export type EventOf<
  Catalog,
  Pattern extends string,
  Mode extends Wildcards = 'amqp',
> = Catalog[TopicOf<Catalog, Pattern, Mode>];

/** A pattern, unless it matches nothing in the catalog. */
export type Known<Catalog, Pattern extends string, Mode extends Wildcards> = Pattern extends unknown
  ? [TopicOf<Catalog, Pattern, Mode>] extends [never]
    ? never
    : Pattern
  : never;

/** One pattern of a catalog, or several. */
export type Patterns<
  Catalog,
  Pattern extends string,
  Mode extends Wildcards,
> = string extends keyof Catalog
  ? Pattern | readonly Pattern[]
  : Known<Catalog, Pattern, Mode> | readonly Known<Catalog, Pattern, Mode>[];

/** The payload and options of `emit`. A payload that may be undefined may be left out. */
export type EmitArguments<Event, Options> = undefined extends Event
  ? [event?: Event, options?: Options]
  : [event: Event, options?: Options];
