import type { HttpErrorResponse } from '@angular/common/http';
import { MonoTypeOperatorFunction, retry, timer } from 'rxjs';
import { RetryPolicy } from '../options';
import { statusOf } from '../sync-error';

function isTransient(error: unknown): boolean {
  const status = statusOf(error) ?? -1;
  return status === 0 || status === 429 || status >= 500;
}

/** The milliseconds that `Retry-After` asks for, in seconds or as a date, or 0. */
export function retryAfter(error: unknown): number {
  const header = (error as Partial<HttpErrorResponse>).headers?.get?.('Retry-After') ?? '';
  return (/^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now()) || 0;
}

/** The wait after so many failures. The jitter keeps clients that failed together from coming back together. */
export function backoff({ delay, maxDelay }: RetryPolicy, failures: number): number {
  return Math.min(delay * 2 ** (failures - 1), maxDelay) * (1 - Math.random() / 2);
}

export function retryRead<V>(policy: RetryPolicy): MonoTypeOperatorFunction<V> {
  return retry({
    count: policy.count,
    delay(error: unknown, failures) {
      if (!isTransient(error) || retryAfter(error) > policy.maxDelay) throw error;
      return timer(Math.max(backoff(policy, failures), retryAfter(error)));
    },
  });
}
