import type { VNode } from 'preact';

export function Farewell({ reason, isWaiting }: { reason: string; isWaiting?: boolean }): VNode {
  return (
    <main class="farewell">
      <img src="icon.svg" alt="" width={48} height={48} />
      <h1>{reason}</h1>
      <p class="muted">
        For a new link, run <code>/p editor</code> in the game or the console.
        {isWaiting && ' Open it in this browser, and this page loads too.'}
      </p>
    </main>
  );
}
