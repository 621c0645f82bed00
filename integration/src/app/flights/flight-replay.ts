import { httpResource } from '@angular/common/http';
import { effect, Injectable, signal, untracked } from '@angular/core';
import { injectEntities } from 'ngxs-entities';
import { injectTopics } from 'ngxs-entities/topics';
import { Flight, FlightState, FlightTopics } from './flight.state';

type FlightRecord = Omit<Flight, 'id' | 'status'>;

const DELAYED_FROM_MINUTES = 15;
const TICK_MS = 10;
/** After a longer stall, such as a laptop's sleep, the replay does not try to catch up. */
const MAX_BACKLOG_MS = 1000;

/** Stands in for a server's event stream: publishes the recorded flights, round and round. */
@Injectable()
export class FlightReplay {
  readonly records = httpResource<FlightRecord[]>(() => 'data/flights-20k.json');
  readonly playing = signal(true);
  readonly eventsPerSecond = signal(500);

  private readonly topics = injectTopics<FlightTopics>();
  private published = untracked(injectEntities(FlightState).latestId) ?? 0;

  constructor() {
    effect((onCleanup) => {
      if (!this.playing() || !this.records.hasValue()) return;
      const timer = this.play(this.records.value(), this.eventsPerSecond());
      onCleanup(() => clearInterval(timer));
    });
  }

  /** Timers run late under load, so the clock decides how many events are due. */
  private play(records: FlightRecord[], eventsPerSecond: number): ReturnType<typeof setInterval> {
    let lastTick = performance.now();
    let due = 0;
    return setInterval(() => {
      const now = performance.now();
      due += (Math.min(now - lastTick, MAX_BACKLOG_MS) * eventsPerSecond) / 1000;
      lastTick = now;
      for (; due >= 1; due--) this.publish(records[this.published % records.length]);
    }, TICK_MS);
  }

  private publish({ date, origin, destination, distance, delay }: FlightRecord): void {
    const id = ++this.published;
    const status = delay >= DELAYED_FROM_MINUTES ? 'delayed' : 'ontime';
    const flight: Flight = { id, date, origin, destination, distance, delay, status };
    this.topics.publish(`flight.${origin}.${destination}.${status}`, flight);
  }
}
