import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { count } from '../../commands/reply';
import type { Pulse } from '../messages';
import { type ApiError, ask, closeSession, forgetSession, lendSession } from './api';
import { Farewell } from './farewell';
import { GroupsView } from './groups-view';
import { HistoryView } from './history-view';
import { AreasView } from './map/areas-view';
import { PlayersView } from './players-view';
import { ReviewDialog } from './review-dialog';
import { closeDialog, linkTo, openDialog, redirect, useRoute } from './route';
import { type Session, SessionContext } from './session';
import { TracksView } from './tracks-view';

const PULSE_MS = 1500;
const NOTICE_MS = 4000;
const VIEWS = [
  { view: 'groups', sight: 'groups', label: 'Groups', View: GroupsView },
  { view: 'tracks', sight: 'groups', label: 'Tracks', View: TracksView },
  { view: 'players', sight: 'players', label: 'Players', View: PlayersView },
  { view: 'areas', sight: 'areas', label: 'Areas', View: AreasView },
  { view: 'history', sight: 'history', label: 'History', View: HistoryView },
] as const;

export function App(): VNode | null {
  const [pulse, setPulse] = useState<Pulse>();
  const [ending, setEnding] = useState<string>();
  const [isCutOff, setCutOff] = useState(false);
  const [notice, setNotice] = useState<{ text: string; isError: boolean }>();
  const { view, params } = useRoute();
  const acts = useRef(Promise.resolve(true));

  const refresh = (then?: () => void): Promise<void> =>
    ask('pulse', {}).then(
      (next) => {
        setCutOff(false);
        setPulse((last) => (JSON.stringify(last) === JSON.stringify(next) ? last : next));
        then?.();
      },
      ({ status, message }: ApiError) =>
        status === 401 ? setEnding((first) => first ?? message) : setCutOff(true),
    );
  useEffect(() => {
    if (ending) return forgetSession();
    let isWaiting = false;
    // In line with the edits, so that no view learns of a rename before the address has followed it.
    const beat = (): void => {
      if (isWaiting) return;
      isWaiting = true;
      acts.current = acts.current.then(() => refresh()).then(() => (isWaiting = false));
    };
    beat();
    const timer = setInterval(beat, PULSE_MS);
    return () => clearInterval(timer);
  }, [ending]);
  useEffect(() => {
    if (notice?.isError !== false) return;
    const timer = setTimeout(() => setNotice(undefined), NOTICE_MS);
    return () => clearTimeout(timer);
  }, [notice]);
  const isLive = pulse !== undefined && !ending;
  useEffect(() => (isLive ? lendSession() : undefined), [isLive]);

  const views = VIEWS.filter(({ sight }) => pulse?.sees.includes(sight));
  const current = views.find((each) => each.view === view);
  const subject = params.name ?? params.area;
  useEffect(() => {
    if (views[0] && !VIEWS.some((each) => each.view === view)) redirect(linkTo(views[0].view));
    document.title = [subject, current?.label, 'Zonewarden'].filter(Boolean).join(' · ');
  }, [view, subject, views.length]);
  // On a narrow screen, the whole page scrolls.
  useEffect(() => void scrollTo(0, 0), [view, subject, params.draw]);

  if (ending) return <Farewell reason={ending} />;
  if (!pulse) return isCutOff ? <Farewell reason="Zonewarden cannot be reached." /> : null;

  // One at a time, so that edits are staged in the order that they were made.
  const act: Session['act'] = (request, success, then) =>
    (acts.current = acts.current.then(async () => {
      const failure = await request().then(
        () => undefined,
        (error: ApiError) => error,
      );
      const text = failure?.message ?? success;
      setNotice(text ? { text, isError: failure !== undefined } : undefined);
      if (failure?.status === 401) setEnding(failure.message);
      else await refresh(failure ? undefined : then);
      return !failure;
    }));
  const session: Session = {
    ...pulse,
    params,
    act,
    stage: (edit, then) => act(() => ask('stage', { edit }), undefined, then),
  };
  const signOut = async (): Promise<void> => {
    if (pulse.staged > 0 && !confirm(`Sign out, and lose ${count(pulse.staged, 'staged edit')}?`)) return;
    await closeSession().catch(() => undefined);
    setEnding('You have signed out.');
  };

  return (
    <SessionContext.Provider value={session}>
      <header class="bar">
        <img src="icon.svg" alt="" width={24} height={24} />
        <strong class="brand">Zonewarden</strong>
        <nav aria-label="Views">
          {views.map((each) => (
            <a key={each.view} href={linkTo(each.view)} aria-current={each === current}>
              {each.label}
            </a>
          ))}
        </nav>
        <span class={isCutOff ? 'denied' : 'muted'} role="status">
          {isCutOff ? 'Zonewarden cannot be reached' : `With the rights of ${pulse.opener}`}
        </span>
        <button class="quiet" onClick={() => void signOut()}>
          Sign out
        </button>
        <button
          class={pulse.staged ? 'primary' : ''}
          disabled={!pulse.staged}
          onClick={() => openDialog({ review: '1' })}
        >
          {pulse.staged ? `Review ${count(pulse.staged, 'edit')}` : 'No staged edits'}
        </button>
      </header>
      {current ? (
        <current.View key={current.label} />
      ) : (
        <p class="empty">
          {views.length > 0
            ? view && 'You may not see this view.'
            : 'There is nothing that you may see. It takes fe.perm.group, for example.'}
        </p>
      )}
      {params.review && <ReviewDialog onClose={() => closeDialog('review')} />}
      {notice && (
        <div class={notice.isError ? 'notice error' : 'notice'} role="alert">
          <span>{notice.text}</span>
          <button class="quiet" aria-label="Dismiss" onClick={() => setNotice(undefined)}>
            ×
          </button>
        </div>
      )}
    </SessionContext.Provider>
  );
}
