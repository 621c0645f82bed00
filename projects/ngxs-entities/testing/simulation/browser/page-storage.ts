// Has IndexedDB treat a frozen or killed page as a browser does. It reaches into fake-indexeddb.
import { IDBFactory } from 'fake-indexeddb';
import { currentPage, Page } from './page';

export function factoryForPages() {
  const factory = new IDBFactory();
  const open = factory.open.bind(factory);
  factory.open = (name, version) => {
    const [request, page] = [open(name, version), currentPage()];
    if (!page) return request;
    request.addEventListener('success', () => ownConnection(page, request.result));
    holdHandler(page, request, 'success');
    return request;
  };
  return factory;
}

function ownConnection(page: Page, db: IDBDatabase) {
  const begin = db.transaction.bind(db);
  db.transaction = (...args) => ownTransaction(page, begin(...args));
  holdHandler(page, db, 'versionchange');
}

/** `_start` makes one request. After `commit()` a transaction needs its page no more. */
function ownTransaction(page: Page, transaction: any) {
  const next = transaction._start.bind(transaction);
  const isLate = page.state === 'killed';
  holdHandler(page, transaction, 'complete');
  transaction._start = () => {
    transaction._started = true;
    if (transaction._state === 'finished') return;
    const isCommitting = transaction._state === 'committing';
    if (page.state === 'killed' && (isLate || !isCommitting || page.losesCommits))
      return transaction._abort('AbortError');
    if (page.state !== 'frozen') return page.whenThawed(next);
    if (isCommitting) return next();
    page.isInTheWay = true;
    page.whenThawed(transaction._start);
  };
  return transaction;
}

/** Keeps an event from the page's `on…` handler while it is frozen. */
function holdHandler(page: Page, target: object, type: string) {
  let handler: ((event: unknown) => void) | undefined;
  Object.defineProperty(target, `on${type}`, {
    set: (value) => (handler = value),
    get: () => (event: unknown) => {
      page.isInTheWay ||= page.state === 'frozen' && type !== 'complete';
      page.whenThawed(() => handler?.(event));
    },
  });
}
