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
readonly page = select(sync.page);
…
this.store.dispatch(new FetchPage(ProductState, { index, size: … }))
…
this.store.dispatch(new Save(ProductState, id, { stock }))`,
  },
];
