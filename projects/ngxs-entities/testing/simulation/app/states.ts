import { Injectable } from '@angular/core';
import { State } from '@ngxs/store';
import { deepMerge, defaultEntityState, EntityState, IdStrategy } from 'ngxs-entities';

export type Row = { id: number } & Record<string, any>;

function deeplyMergedState(name: string): any {
  @State({ name, defaults: defaultEntityState() })
  @Injectable()
  class SimulatedState extends EntityState<Row, number> {
    constructor() {
      super(SimulatedState, 'id', IdStrategy.EntityIdGenerator);
    }

    override onUpdate(current: Readonly<Row>, updated: Partial<Row>) {
      return deepMerge(current, updated);
    }
  }
  return SimulatedState;
}

/**
 * The states, in the areas that are wiped together. The shop is on the server, and the others are
 * local. Each invoice has one payment of the same id, so half a change to the books is plain to see.
 */
export const AREAS = {
  shop: ['customers', 'orders'],
  notes: ['notes'],
  books: ['invoices', 'payments'],
} as const;

export type Area = keyof typeof AREAS;
export type StateName = (typeof AREAS)[Area][number];
export type Synced = (typeof AREAS.shop)[number];

export const STATES = Object.fromEntries(
  Object.values(AREAS).flatMap((names) => names.map((name) => [name, deeplyMergedState(name)])),
) as Record<StateName, any>;

/** The fields of customers, orders and notes. */
export const PATHS = ['title', 'details.color', 'details.size'] as const;
export type Path = (typeof PATHS)[number];

export const valueAt = (row: object | undefined, path: string) =>
  path.split('.').reduce((value: any, key) => value?.[key], row);

export const patchOf = (path: string, value: unknown): any =>
  path.split('.').reduceRight((inner, key) => ({ [key]: inner }), value);

export const newFields = (text: () => string) => ({
  title: text(),
  details: { color: text(), size: text() },
});
