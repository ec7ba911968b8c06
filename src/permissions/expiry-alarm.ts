/** Timers stand still while a machine sleeps, so a long wait is made of short ones. */
const LONGEST_WAIT_MS = 10_000;

/** Rings when a temporary grant ends. It keeps neither the process nor its owner alive. */
export class ExpiryAlarm {
  private time = Infinity;
  private timer?: NodeJS.Timeout;

  constructor(private readonly ring: () => void) {}

  /** Does nothing if it will ring sooner. Whoever needs the later time sets it again then. */
  set(time: number): void {
    if (time >= this.time) return;
    clearTimeout(this.timer);
    this.time = time;
    const wait = Math.min(time - Date.now(), LONGEST_WAIT_MS);
    this.timer = setTimeout(ExpiryAlarm.wake, wait, new WeakRef(this)).unref();
  }

  private static wake(reference: WeakRef<ExpiryAlarm>): void {
    const alarm = reference.deref();
    if (!alarm) return;
    const { time } = alarm;
    alarm.time = Infinity;
    if (Date.now() < time) alarm.set(time);
    else alarm.ring();
  }
}
