import { render } from 'preact';
import { borrowSession, openSession } from './api';
import { App } from './app';
import { Farewell } from './farewell';
import { secretIn } from './route';

const BORROW_MS = 500;
const root = document.getElementById('app') as HTMLElement;
const refuse = (error: Error): void => render(<Farewell reason={error.message} />, root);

// A link that is pasted into this tab differs only by its fragment. The tab stays on its view.
addEventListener('hashchange', ({ oldURL, newURL }) => {
  const secret = secretIn(newURL);
  if (!secret) return;
  history.replaceState(null, '', oldURL);
  openSession(secret).then(() => location.reload(), refuse);
});

async function start(): Promise<void> {
  const secret = secretIn(location.href);
  if (secret) {
    // Before anything is shown, so that no address that can be copied or gone back to holds it.
    history.replaceState(null, '', location.pathname);
    await openSession(secret);
  }
  const timer = setTimeout(
    () => render(<Farewell reason="This page has no session." isWaiting />, root),
    BORROW_MS,
  );
  await borrowSession();
  clearTimeout(timer);
  render(<App />, root);
}

start().catch(refuse);
