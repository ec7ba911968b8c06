import { render } from 'preact';
import { openSession } from './api';
import { App } from './app';
import { Farewell } from './farewell';

const root = document.getElementById('app') as HTMLElement;
// A second link, pasted into this tab, differs only by its fragment.
addEventListener('hashchange', () => location.reload());
openSession().then(
  () => render(<App />, root),
  (error: Error) => render(<Farewell reason={error.message} />, root),
);
