import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { MatButton, MatIconButton } from '@angular/material/button';
import { MatButtonToggle, MatButtonToggleGroup } from '@angular/material/button-toggle';
import { MatIcon } from '@angular/material/icon';
import { MatFormField, MatInput, MatLabel } from '@angular/material/input';
import { MatPaginator } from '@angular/material/paginator';
import { MatProgressBar } from '@angular/material/progress-bar';
import { DemoPage } from '../shell/demo-page';
import { EmptyState } from '../shell/empty-state';
import { ErrorBanner } from '../shell/error-banner';
import { Network } from './network';
import { Pantry } from './pantry';
import { samples } from './samples';
import { SyncMark } from './sync-mark';

@Component({
  selector: 'app-server-page',
  imports: [
    DemoPage,
    EmptyState,
    ErrorBanner,
    MatButton,
    MatButtonToggle,
    MatButtonToggleGroup,
    MatFormField,
    MatIcon,
    MatIconButton,
    MatInput,
    MatLabel,
    MatPaginator,
    MatProgressBar,
    SyncMark,
  ],
  providers: [Pantry],
  templateUrl: './server-page.html',
  styleUrl: './server-page.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ServerPage {
  protected readonly samples = samples;
  protected readonly pantry = inject(Pantry);
  protected readonly network = inject(Network);

  protected add(field: HTMLInputElement): void {
    const name = field.value.trim();
    field.value = '';
    if (name) this.pantry.add(name);
  }
}
