import { Area } from '../app/states';
import { Violation } from './violation';

/** Makes every text of a run, each unique and marked with its user, and knows what must not leak. */
export class Secrets {
  private readonly user = { shop: 0, notes: 0, books: 0 };
  private readonly wiped: string[] = [];
  private readonly temporaryIds: string[] = [];
  private count = 0;

  text(area: Area) {
    return `${area}${this.user[area]}/${++this.count}`;
  }

  nextUser(area: Area) {
    this.wiped.push(`${area}${this.user[area]++}/`);
  }

  noteTemporaryId(id: unknown) {
    this.temporaryIds.push(String(id));
  }

  get anyWiped() {
    return this.wiped.length > 0;
  }

  expectNothingWiped(where: string, text: string) {
    expectNone('Nothing outlives a wipe', this.wiped, where, text);
  }

  expectNoTemporaryId(where: string, text: string) {
    expectNone('A temporary id stays in its tab', this.temporaryIds, where, text);
  }
}

function expectNone(rule: string, secrets: string[], where: string, text: string) {
  for (const secret of secrets) {
    const at = text.indexOf(secret);
    if (at >= 0)
      throw new Violation(
        rule,
        `${where} has ${secret} in ${text.slice(Math.max(0, at - 60), at + 60)}`,
      );
  }
}
