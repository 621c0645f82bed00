/** @jest-environment node */
import { defaultEntityState } from './entity-state-model';
import { ModelEdit } from './model-edit';

function editOf(ids: string[], fields: object) {
  const entities = Object.fromEntries(ids.map((id) => [id, { id }]));
  const edit = new ModelEdit<any>(defaultEntityState({ entities, ids, ...fields }));
  const rename = (from: string, id: string) => edit.replace(edit.table.row(from)!, id, { id });
  return { edit, rename };
}

describe('one write', () => {
  it('keeps rows selected, in their order, while they swap ids by way of a third', () => {
    const { edit, rename } = editOf(['a', 'b', 'c'], { active: 'a', entitySelection: ['c', 'a'] });
    rename('a', 'spare');
    rename('b', 'a');
    rename('spare', 'b');
    expect(edit.commit()).toMatchObject({ active: 'b', entitySelection: ['c', 'b'] });
  });

  it("does not take the id 'undefined' for the absence of an active or a selected one", () => {
    const { edit, rename } = editOf(['undefined'], {});
    rename('undefined', 'a');
    const { active, entitySelection } = edit.commit();
    expect([active, entitySelection]).toEqual([undefined, undefined]);
  });
});
