import { Signal, signal } from '@angular/core';
import { select, StateContext } from '@ngxs/store';
import { z } from 'zod';
import {
  Add,
  defaultEntityState,
  entityChanges,
  entityGroups,
  entityOperator,
  entitySelectors,
  EntityState,
  EntityStateModel,
  entityView,
  IdStrategy,
  injectEntities,
  injectEntityView,
  Move,
  patchEntityState,
  Remove,
  SetActive,
  SetAll,
  Update,
  Upsert,
} from '.';
import { expectType } from '../testing/expect-type';

interface Todo {
  id: string;
  title: string;
  tags: string[];
}
interface User {
  id: number;
  profile: { email: string };
}
interface TodoModel extends EntityStateModel<Todo> {
  filter: 'all' | 'open';
}

class Todos extends EntityState<Todo, string, 'id'> {
  constructor() {
    super(Todos, 'id', IdStrategy.UUIDGenerator, {
      schema: z.object({
        id: z.string(),
        title: z.string(),
        tags: z.array(z.string()).default([]),
      }),
    });
  }

  load(ctx: StateContext<TodoModel>) {
    ctx.setState(entityOperator(this, new SetAll(Todos, [])));
    ctx.setState(patchEntityState({ filter: 'open' }));
    // @ts-expect-error Not a filter.
    ctx.setState(patchEntityState({ filter: 'closed' }));
  }
}

class Users extends EntityState<User, number> {
  constructor() {
    super(Users, 'id', IdStrategy.EntityIdGenerator);
  }
}

export class ByPath extends EntityState<User> {
  constructor(way: number) {
    if (way === 0) super(ByPath, 'profile.email', IdStrategy.EntityIdGenerator);
    else if (way === 1) super(ByPath, (user) => user.profile.email, IdStrategy.EntityIdGenerator);
    // @ts-expect-error No such field.
    else super(ByPath, 'email', IdStrategy.EntityIdGenerator);
  }
}

export class CountedUsers extends EntityState<User, number> {
  constructor() {
    // @ts-expect-error The built-in generators make string ids.
    super(CountedUsers, 'id', IdStrategy.IncrementingIdGenerator);
  }
}

export const actions = [
  new Add(Todos, { title: 'a', tags: [] }),
  // @ts-expect-error Only the generated field may be left out.
  new Add(Todos, { title: 'a' }),
  // @ts-expect-error This state generates no id.
  new Add(Users, { profile: { email: '' } }),
  new Update(Users, [1], (user) => (expectType(user).toBe<Readonly<User>>(), {})),
  // @ts-expect-error Its ids are numbers.
  new Remove(Users, '1'),
  // @ts-expect-error Its ids are strings.
  new SetActive(Todos, 1),
  // @ts-expect-error No such field.
  new Upsert(Todos, { id: 'a', titel: 'b' }),
  new Move(Users, 1, 0),
  // @ts-expect-error Not an entity state.
  new Remove(class {}, 'a'),
];

const users = entitySelectors(Users);
expectType(select(users.entities)).toBe<Signal<User[]>>();
expectType(select(users.ids)).toBe<Signal<number[]>>();
expectType(select(users.field(1, 'profile'))).toBe<Signal<{ email: string } | undefined>>();
expectType(users.size(defaultEntityState<User, number>())).toBe<number>();
expectType(injectEntities(Users).activeId()).toBe<number | undefined>();
expectType(injectEntities(Todos).byId(signal('a'))()).toBe<Todo | undefined>();
injectEntities(Todos).add({ title: 'a', tags: [] });

expectType(
  select(entityView(Todos, { where: (todo) => !todo.title, orderBy: 'title' }).entities),
).toBe<Signal<Todo[]>>();
// @ts-expect-error No such field.
entityView(Todos, { orderBy: 'titel' });
expectType(
  injectEntityView(Todos, () => ({
    where: (todo) => !todo.title,
    orderBy: [{ key: 'title', direction: 'desc' }],
  })).entities(),
).toBe<Todo[]>();
expectType(select(entityGroups(Todos, 'tags').counts)()).toBe<ReadonlyMap<string, number>>();
expectType(select(entityGroups(Todos, (todo) => todo.tags.length).counts)()).toBe<
  ReadonlyMap<number, number>
>();
expectType(entityChanges(defaultEntityState<Todo>(), defaultEntityState<Todo>()).added).toBe<
  Todo[]
>();
