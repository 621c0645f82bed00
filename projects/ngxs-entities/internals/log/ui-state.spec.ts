import { defaultEntityState } from '../model/entity-state-model';
import { uiStateOf, restoredUiState } from './ui-state';

const model = (fields: object): any => ({ ...defaultEntityState(), ...fields });

/** The UI state after row 2 was hidden in `before`, which left page 0, and came back in `now`. */
function afterReturn(before: object, now: object) {
  const uiState = uiStateOf('2', model(before), model({ pageIndex: 0 }));
  const { active, entitySelection, pageIndex } = {
    ...model(now),
    ...restoredUiState(2, uiState, model(now)),
  };
  return { active, entitySelection, pageIndex };
}

describe('a row that comes back', () => {
  it('is active again, unless it was not or another row is by now', () => {
    expect(afterReturn({ active: 2 }, {}).active).toBe(2);
    expect(afterReturn({ active: 2 }, { active: 3 }).active).toBe(3);
    expect(afterReturn({ active: 3 }, {}).active).toBeUndefined();
  });

  it('brings its page back, unless the user has turned to another', () => {
    expect(afterReturn({ pageIndex: 4 }, { pageIndex: 0 }).pageIndex).toBe(4);
    expect(afterReturn({ pageIndex: 4 }, { pageIndex: 1 }).pageIndex).toBe(1);
  });

  it.each([
    { before: [1, 2, 3], now: [1, 3], after: [1, 2, 3] },
    { before: [2, 3], now: [3, 4], after: [2, 3, 4] },
    { before: [1, 2, 3], now: [1, 4], after: [1, 4, 2] },
    { before: [2, 3], now: [3, 2], after: [2, 3] },
    { before: [2], now: undefined, after: [2] },
    { before: [1, 3], now: [1], after: [1] },
    { before: undefined, now: [1], after: [1] },
  ])('has the place in the selection that it had: $before, then $now', ({ before, now, after }) => {
    const uiState = afterReturn({ entitySelection: before }, { entitySelection: now });
    expect(uiState.entitySelection).toEqual(after);
  });
});
