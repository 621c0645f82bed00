import { answeringServer } from './servers';

/** One page of the rows that match, as a shape is asked to wrap it. */
interface Slice {
  rows: any[];
  total: number;
  index: number;
  size: number;
  hasNext: boolean;
  /** The address of this list with other parameters, as a server behind a proxy knows it. */
  link(changes: Record<string, unknown>, keepsQuery?: boolean): string;
}

/** How one framework words its requests and replies. */
export interface Shape {
  path?: string;
  sizeParam: string;
  indexIn(query: URLSearchParams): number;
  list(slice: Slice): unknown;
  one?(row: any): unknown;
  /** The fields in a write's body, or nothing if the framework would not take it. */
  fieldsIn?(body: any, id: string | undefined, type: string | undefined): object | undefined;
  refusal: [status: number, body: unknown];
}

const from = (first: number, name: string) => (query: URLSearchParams) =>
  Number(query.get(name) ?? first) - first;
// It begins with a slash, as one in base64 may.
const cursorOf = (index: number) => `/+${index}==`;
const byCursor = (query: URLSearchParams) =>
  Number(/^\/\+(\d+)==$/.exec(query.get('cursor') ?? cursorOf(0))![1]);

const springPage = ({ size, total, index }: Slice) => ({
  size,
  totalElements: total,
  totalPages: Math.ceil(total / size),
  number: index,
});
const spring: Shape = {
  sizeParam: 'size',
  indexIn: from(0, 'page'),
  list: (slice) => ({ content: slice.rows, page: springPage(slice) }),
  refusal: [400, { title: 'Bad Request', status: 400, detail: 'Invalid request content.' }],
};
const hal = (row: any) => ({ ...row, _links: { self: { href: `/api/todos/${row.id}` } } });
const springRest: Shape = {
  ...spring,
  one: hal,
  list: (slice) => ({
    ...(slice.total && { _embedded: { todos: slice.rows.map(hal) } }),
    _links: { ...(slice.hasNext && { next: { href: slice.link({ page: slice.index + 1 }) } }) },
    page: springPage(slice),
  }),
};

const django: Shape = {
  path: '/api/todos/',
  sizeParam: 'page_size',
  indexIn: from(1, 'page'),
  list: ({ rows, total, index, hasNext, link }) => ({
    count: total,
    next: hasNext ? link({ page: index + 2 }) : null,
    previous: index ? link({ page: index }) : null,
    results: rows,
  }),
  refusal: [400, { title: ['This field may not be blank.'] }],
};
const djangoCursor: Shape = {
  ...django,
  indexIn: byCursor,
  list: ({ rows, index, hasNext, link }) => ({
    next: hasNext ? link({ cursor: cursorOf(index + 1) }) : null,
    previous: index ? link({ cursor: cursorOf(index - 1) }) : null,
    results: rows,
  }),
};

const laravelList =
  (hasTotal: boolean) =>
  ({ rows, total, index, size, hasNext, link }: Slice) => ({
    data: rows,
    links: {
      first: link({ page: 1 }, false),
      next: hasNext ? link({ page: index + 2 }, false) : null,
    },
    meta: { current_page: index + 1, per_page: size, ...(hasTotal && { total }) },
  });
const laravel: Shape = {
  sizeParam: 'per_page',
  indexIn: from(1, 'page'),
  list: laravelList(true),
  one: (data) => ({ data }),
  refusal: [422, { message: 'Invalid.', errors: { title: ['The title field is required.'] } }],
};
const laravelCursor: Shape = {
  ...laravel,
  indexIn: byCursor,
  list({ rows, index, size, hasNext, link }) {
    const cursor = hasNext ? cursorOf(index + 1) : null;
    return {
      data: rows,
      links: { first: null, next: cursor && link({ cursor }, false) },
      meta: { per_page: size, next_cursor: cursor },
    };
  },
};

const resource = ({ id, ...attributes }: any) => ({ type: 'todos', id, attributes });
const jsonApi: Shape = {
  sizeParam: 'page[size]',
  indexIn: from(1, 'page[number]'),
  list: ({ rows, total, index, hasNext, link }) => ({
    data: rows.map(resource),
    links: { ...(hasNext && { next: link({ 'page[number]': index + 2 }) }) },
    meta: { total },
  }),
  one: (row) => ({ data: resource(row) }),
  fieldsIn: ({ data }, id, type) =>
    type === 'application/vnd.api+json' && data?.type === 'todos' && data.id === id
      ? data.attributes
      : undefined,
  refusal: [422, { errors: [{ detail: 'Blank', source: { pointer: '/data/attributes/title' } }] }],
};

export const shapes = {
  spring,
  springRest,
  django,
  djangoCursor,
  laravel,
  laravelSimple: { ...laravel, list: laravelList(false) },
  laravelCursor,
  jsonApi,
};

/** Serves todos in a framework's shape. Its pages have 3 rows by default, and it refuses an empty title. */
export function shapedServer(shape: Shape, initial: any[]) {
  const { path = '/api/todos', one = (row) => row, fieldsIn = (body) => body } = shape;
  const todos = new Map(initial.map((row) => [row.id, { ...row }]));
  let lastId = initial.length;

  const sliceOf = ({ searchParams: query, port }: URL): Slice => {
    const done = query.get('done');
    const all = [...todos.values()].filter((row) => !done || `${row.done}` === done);
    const [index, size] = [shape.indexIn(query), Number(query.get(shape.sizeParam) ?? 3)];
    const link: Slice['link'] = (changes, keepsQuery = true) => {
      const params = new URLSearchParams(keepsQuery ? query.toString() : '');
      for (const [name, value] of Object.entries(changes)) params.set(name, `${value}`);
      return `http://localhost:${port}${path}?${params}`;
    };
    const rows = all.slice(index * size, (index + 1) * size);
    return { rows, total: all.length, index, size, link, hasNext: (index + 1) * size < all.length };
  };

  return answeringServer(({ line, url, body, headers, reply }) => {
    const method = line.split(' ')[0];
    const id = /^\/api\/todos\/(\w+)/.exec(url.pathname)?.[1];
    const expected = id ? `/api/todos/${id}${path.endsWith('/') ? '/' : ''}` : path;
    if (url.pathname !== expected || (id && !todos.has(id))) return reply(404, {});
    if (method === 'GET') return reply(200, id ? one(todos.get(id)) : shape.list(sliceOf(url)));
    if (method === 'DELETE') return reply(todos.delete(id) ? 204 : 405);

    const fields = fieldsIn(body, id, headers['content-type']);
    if (!fields) return reply(415, {});
    if (fields.title === '') return reply(...shape.refusal);
    const row = { ...todos.get(id), ...fields, id: id ?? `${++lastId}` };
    todos.set(row.id, row);
    reply(id ? 200 : 201, one(row));
  });
}
