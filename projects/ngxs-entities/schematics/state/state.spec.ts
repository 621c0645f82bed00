/** @jest-environment node */
import { createWorkspace } from '../testing/workspace';

const APP = '/projects/shop/src/app';

async function generate(options: object) {
  const { runner, angular, tree } = await createWorkspace();
  const before = await angular('library', { name: 'core' }, tree);
  const known = new Set(before.files);
  const after = await runner.runSchematic('state', { project: 'shop', ...options }, before);
  return { runner, tree: after, created: after.files.filter((path) => !known.has(path)).sort() };
}

// `npm run test:consumers` compiles the generated files and runs their specs.
describe('ng generate state', () => {
  it.each([
    [{ name: 'todo' }, `${APP}/todo`],
    [{ name: 'todo.state' }, `${APP}/todo`],
    [{ name: 'cart/LineItem' }, `${APP}/cart/line-item`],
    [{ name: 'todo', flat: false }, `${APP}/todo/todo`],
    [{ name: 'todo', path: 'projects/shop/src/app/here' }, `${APP}/here/todo`],
    [{ name: 'todo', project: 'core' }, '/projects/core/src/lib/todo'],
  ])('with %j writes a state and a spec at %s', async (options, stem) => {
    const { created } = await generate(options);
    expect(created).toEqual([`${stem}.state.spec.ts`, `${stem}.state.ts`]);
  });

  it('leaves the spec out when asked', async () => {
    const { created } = await generate({ name: 'todo', skipTests: true });
    expect(created).toEqual([`${APP}/todo.state.ts`]);
  });

  it.each([
    [undefined, "EntityState<LineItem, string, 'id'>", 'UUIDGenerator'],
    ['incrementing', "EntityState<LineItem, string, 'id'>", 'IncrementingIdGenerator'],
    ['entity', 'EntityState<LineItem>', 'EntityIdGenerator'],
  ])('types the state for the id strategy %s', async (idStrategy, base, generator) => {
    const { tree } = await generate({ name: 'line-item', idStrategy });
    const code = tree.readText(`${APP}/line-item.state.ts`);
    expect(code).toContain("name: 'lineItem'");
    expect(code).toContain(`export class LineItemState extends ${base} {`);
    expect(code).toContain(`super(LineItemState, 'id', IdStrategy.${generator});`);
  });

  it.each([
    ['1st', 'cannot name a state'],
    ["it's", 'cannot name a state'],
    ['größe', 'cannot name a state'],
    ['', 'cannot name a state'],
    ['entity', 'clashes'],
    ['state', 'clashes'],
  ])('refuses the name %j', async (name, cause) => {
    await expect(generate({ name })).rejects.toThrow(cause);
  });

  it('does not overwrite a state', async () => {
    const { runner, tree } = await generate({ name: 'todo' });
    const again = { name: 'todo', project: 'shop', idStrategy: 'entity' };
    await expect(runner.runSchematic('state', again, tree)).rejects.toThrow(/todo\.state/);
  });
});
