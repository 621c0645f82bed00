import { Random } from '../random';
import { Channels } from './channels';
import { Clock } from './clock';
import { Disk } from './disk';

/** All that the tabs of one origin share. Until `close`, it stands in for the real globals. */
export class Browser {
  readonly clock = new Clock();
  readonly disk = new Disk();
  readonly channels = new Channels();
  private readonly restore: (() => void)[] = [];

  constructor(seed: number) {
    const random = new Random(seed);
    const hex = (length: number) =>
      Array.from({ length }, () => random.below(16).toString(16)).join('');

    this.replace(globalThis, {
      ...this.clock.globals,
      ...this.disk.globals,
      ...this.channels.globals,
    });
    this.replace(Date, { now: () => this.clock.now });
    this.replace(Math, { random: () => random.next() });
    this.replace(crypto, {
      randomUUID: () => [8, 4, 4, 4, 12].map(hex).join('-'),
      getRandomValues: (array: ArrayBufferView) => {
        const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
        bytes.forEach((_, at) => (bytes[at] = random.below(256)));
        return array;
      },
    });
  }

  close() {
    for (const restore of this.restore) restore();
  }

  private replace(target: object, values: object) {
    for (const [key, value] of Object.entries(values)) {
      const real = Object.getOwnPropertyDescriptor(target, key);
      Object.defineProperty(target, key, { value, configurable: true, writable: true });
      this.restore.push(() =>
        real ? Object.defineProperty(target, key, real) : Reflect.deleteProperty(target, key),
      );
    }
  }
}
