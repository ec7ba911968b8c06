/** Up and down arrows move the focus between the items of a list, keeping to the same control where they can. */
export function moveInList(event: KeyboardEvent, itemSelector: string): void {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const target = event.target as HTMLElement;
  if (!step) return;
  const items = [...(event.currentTarget as HTMLElement).querySelectorAll<HTMLElement>(itemSelector)];
  const next = items[items.findIndex((item) => item.contains(target)) + step];
  if (!next) return;
  event.preventDefault();
  const same = next.querySelector<HTMLElement>(`[data-control="${target.dataset.control}"]`);
  (same ?? next.querySelector<HTMLElement>('button, input') ?? next).focus();
}

/** Left and right arrows move the focus between the buttons of a row. */
export function moveInRow(event: KeyboardEvent): void {
  const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
  if (!step || event.defaultPrevented || !(event.target instanceof HTMLButtonElement)) return;
  const controls = [...(event.currentTarget as HTMLElement).querySelectorAll('button')];
  const next = controls[controls.indexOf(event.target) + step];
  // A row can be inside another, which then leaves the key alone.
  if (next) event.preventDefault();
  next?.focus();
}
