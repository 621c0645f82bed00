import { Add, Move, Remove, Reset, Update, Upsert } from 'ngxs-entities';
import { Redo, Undo } from 'ngxs-entities/history';
import { newFields, patchOf, valueAt } from '../app/states';
import { Tab } from '../app/tab';
import { nth } from '../random';
import { World } from '../world';
import { act, byUser, Choices } from './step';

function actOnNotes(world: World, tab: Tab, Action: unknown, ...args: unknown[]) {
  act(world, tab, Action, 'notes', ...args);
  world.notes.acted(tab);
}

/** A step on a note that has been added, whether or not the tab has it. */
const onNote = (
  weight: number,
  run: (world: World, tab: Tab, id: number, choices: Choices) => void,
) =>
  byUser(weight, (world, tab, choices) => {
    const id = nth(world.notes.ids, choices.pick);
    if (id !== undefined) run(world, tab, id, choices);
  });

/** An undo that the model cannot predict blinds it to those notes, so only the variant risks one. */
const travel = (weight: number, direction: 'undo' | 'redo', Action: unknown) =>
  byUser(weight, async (world, tab, { variant }) => {
    if (!variant && !world.notes.canPredictTravel(tab)) {
      world.log('storage and the tabs catch up');
      await world.share();
      await world.tick();
      if (!world.notes.canPredictTravel(tab)) return;
    }
    world.notes.travel(tab, direction);
    actOnNotes(world, tab, Action);
  });

export function addNote(world: World, tab: Tab, prepend: boolean) {
  const row = { id: ++world.lastLocalId, ...newFields(() => world.secrets.text('notes')) };
  world.notes.add(tab, row);
  actOnNotes(world, tab, Add, row, { prepend });
}

/** What the user does with the local state. */
export const noteSteps = {
  addNote: byUser(3, (world, tab, { variant }) => addNote(world, tab, variant)),

  /** The variant writes the value that is on show. */
  updateNote: onNote(10, (world, tab, id, { path, variant }) => {
    const value = (variant && valueAt(tab.row('notes', id), path)) || world.secrets.text('notes');
    world.notes.update(tab, id, path, value);
    actOnNotes(world, tab, Update, id, patchOf(path, value));
  }),

  upsertNote: onNote(3, (world, tab, id, { path }) => {
    if (!world.notes.surelyExists(tab, id)) return;
    const value = world.secrets.text('notes');
    world.notes.update(tab, id, path, value);
    actOnNotes(world, tab, Upsert, { id, ...patchOf(path, value) });
  }),

  moveNote: onNote(3, (world, tab, id, { amount }) => {
    world.notes.move(tab, id, amount % 4);
    actOnNotes(world, tab, Move, id, amount % 4);
  }),

  removeNote: onNote(2, (world, tab, id) => {
    world.notes.remove(tab, id);
    actOnNotes(world, tab, Remove, id);
  }),

  resetNotes: byUser(0.4, (world, tab) => {
    world.notes.reset(tab);
    actOnNotes(world, tab, Reset);
  }),

  undoNotes: travel(6, 'undo', Undo),
  redoNotes: travel(2, 'redo', Redo),
};
