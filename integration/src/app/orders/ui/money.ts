import { Pipe, PipeTransform } from '@angular/core';

const euros = new Intl.NumberFormat('en', { style: 'currency', currency: 'EUR' });

@Pipe({ name: 'money' })
export class Money implements PipeTransform {
  transform(cents: number | undefined): string {
    return cents === undefined ? '–' : euros.format(cents / 100);
  }
}
