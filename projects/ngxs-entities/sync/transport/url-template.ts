import { describe, failure } from 'ngxs-entities/internals';
import { Call } from './backend';

/** The URL of a call: the template with its parameters filled in, and the id as a last segment. */
export function urlFor(template: string, { id, params, entity }: Call, state: string): string {
  const encode = (value: unknown, what: string, inPath: boolean): string => {
    const refuse = (problem: string): Error =>
      failure('INVALID_ARGUMENT', `${what} ${problem}`, state, id);
    if (!['string', 'boolean'].includes(typeof value) && !Number.isFinite(value))
      throw refuse(`must be a string, a number or a boolean, not ${describe(value)}`);
    // No encoding helps here: browsers resolve `%2E%2E` as they do `..`.
    if (inPath && /^\.{0,2}$/.test(`${value}`))
      throw refuse(`is "${value}", which would change the path of the URL`);
    try {
      return encodeURIComponent(`${value}`);
    } catch {
      throw refuse('is not well-formed Unicode');
    }
  };
  const fill = (part: string, inPath: boolean): string =>
    part.replace(/\{([^{}]+)\}/g, (_, name: string) => {
      const value = params?.[name] ?? (entity as Record<string, unknown> | undefined)?.[name];
      if (value != null) return encode(value, `The URL parameter "${name}"`, inPath);
      const message = `The URL needs "${name}". Pass it in params, or give the entity that field`;
      throw failure('MISSING_PARAMETER', message, state, id);
    });

  const pathEnd = template.search(/[?#]|$/);
  let path = fill(template.slice(0, pathEnd), true);
  if (id !== undefined) {
    const segment = encode(id, 'The id', true);
    path += path.endsWith('/') ? `${segment}/` : `/${segment}`;
  }
  return path + fill(template.slice(pathEnd), false);
}

/** The last segment of a URL's path, as it is encoded. */
export function lastSegment(url: string): string {
  const path = url.replace(/^(\w+:)?\/\/[^/]*|[?#].*/gs, '');
  return path.split('/').filter(Boolean).at(-1) ?? '';
}
