import { Sample } from '../shell/code-sample';

export const samples: Sample[] = [
  {
    file: 'server/server.routes.ts',
    code: `
provideHttpClient(…, withInterceptors([networkInterceptor])),
provideStates(
  [ProductState],
  withEntitySync(ProductState, { url: '/api/products', … }),
)`,
  },
  {
    file: 'server/pantry.ts',
    code: `
readonly sync = injectEntitySync(ProductState);
readonly page = this.sync.list(() => ({ page: { index: this.index(), size: … } }), …);
…
this.sync.save(id, { stock })`,
  },
];
