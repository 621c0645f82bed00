import { computed, inject, Injectable, signal } from '@angular/core';
import { Network } from '../ui/network';

@Injectable({ providedIn: 'root' })
export class Session {
  private readonly network = inject(Network);
  readonly isOpen = signal(false);
  readonly isLive = computed(() => this.isOpen() && this.network.mode() !== 'Offline');
}
