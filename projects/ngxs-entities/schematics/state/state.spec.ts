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
    [undefined, undefined, "LineItem, string, 'id'", 'IdStrategy.UUIDGenerator'],
    ['incrementing', undefined, "LineItem, string, 'id'", 'IdStrategy.IncrementingIdGenerator'],
    ['entity', undefined, 'LineItem', 'IdStrategy.EntityIdGenerator'],
    [undefined, 'number', 'LineItem, number', 'IdStrategy.EntityIdGenerator'],
    ['incrementing', 'number', "LineItem, number, 'id'", 'LineItemIdGenerator'],
  ])(
    'types the state for the strategy %s and ids of %s',
    async (idStrategy, idType, types, generator) => {
      const { tree } = await generate({ name: 'line-item', idStrategy, idType });
      const code = tree.readText(`${APP}/line-item.state.ts`);
      expect(code).toContain("name: 'lineItem'");
      expect(code).toContain(`id: ${idType ?? 'string'};`);
      expect(code).toContain(`export class LineItemState extends EntityState<${types}> {`);
      expect(code).toContain(`super(LineItemState, 'id', ${generator});`);
    },
  );

  it('refuses UUIDs that are to be numbers', async () => {
    const options = { name: 'todo', idStrategy: 'uuid', idType: 'number' };
    await expect(generate(options)).rejects.toThrow('A UUID is no number');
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
