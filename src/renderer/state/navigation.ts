/** Keeps the address and the window in step, so that Back, Forward, a reload and editing it work. */
import { asSentence } from '@shared/format';
import type { RunSummary } from '@shared/run/summary';
import { api } from '../api/client';
import { formatAddress, parseAddress, type Address, type OverlayReference } from './address';
import { selectExperiment, useExperiments } from './experiments';
import { keepOverReload } from './keepView';
import { announce, dismissNotice, type Notice } from './notices';
import { successorOf, type Overlay, type Replay } from './replay';
import { showScreen, useView } from './view';
import { changeReplay, selectRun, useWorkspace } from './workspace';

/** The time is written once the playhead has rested this long, as browsers limit such writes. */
const REST_MS = 300;

/** This holds the address that is being followed, until its run and its overlays have loaded. */
let destination: Address | null = null;
/** This is the destination once the playhead has moved to its time, while its overlays load. */
let applied: Address | null = null;
/**
 * This is what the current entry of the history should say. Its time may not have been written yet.
 */
let entry: Address | null = null;
let restTimer: number | undefined;
/**
 * It holds the overlays that each run had when it was left, without their columns, by the run's id.
 */
const lastOverlays = new Map<number, { summary: RunSummary; index: number }[]>();
/**
 * These say what was wrong with the latest address. They are dismissed when the user goes
 * elsewhere.
 */
let addressFailures: Notice[] = [];

function reportFailure(text: string): void {
  const notice = { text, isFailure: true };
  addressFailures.push(notice);
  announce(notice);
}

function dismissFailures(): void {
  addressFailures.forEach(dismissNotice);
  addressFailures = [];
}

function overlaysOf({ parts }: Replay): OverlayReference[] {
  return parts.overlays.map(({ open, index }) => ({
    runId: open.summary.id,
    solution: open.run.solutions[index].name,
  }));
}

function currentAddress(): Address {
  const { selectedId: runId, replay } = useWorkspace.getState();
  const place = {
    screen: useView.getState().screen,
    experimentId: useExperiments.getState().selectedId,
    runId,
  };
  if (destination?.runId === runId) return { ...destination, ...place };
  if (replay?.id !== runId) return { ...place, timeS: null, overlays: [] };
  const { timeS, epoch } = replay.playhead;
  return { ...place, timeS: timeS[epoch], overlays: overlaysOf(replay) };
}

function subjectOf({ screen, runId, experimentId }: Address): number | null {
  return screen === 'runs' ? runId : experimentId;
}

/** Names the screen and the run or experiment on it, to tell later whether the user has moved. */
export function currentScreenKey(): string {
  const address = currentAddress();
  return `${address.screen} ${subjectOf(address)}`;
}

/** Back should not lead to a run that was just deleted, nor to a screen before it chose one. */
function needsNewEntry(from: Address, to: Address): boolean {
  if (from.screen !== to.screen) return true;
  if (subjectOf(from) === subjectOf(to)) return false;
  const list: { id: number }[] | null =
    from.screen === 'runs' ? useWorkspace.getState().runs : useExperiments.getState().list;
  return list?.some(({ id }) => id === subjectOf(from)) ?? false;
}

function replaceEntry(address: Address): void {
  const hash = formatAddress(address);
  if (hash !== location.hash) history.replaceState(null, '', `/${hash}`);
}

function writeAddress(): void {
  const address = currentAddress();
  if (entry && needsNewEntry(entry, address)) {
    dismissFailures();
    replaceEntry(entry);
    history.pushState(null, '', `/${formatAddress(address)}`);
  } else {
    replaceEntry(address);
  }
  entry = address;
}

/** Changes that are made together, such as of the screen and the run, make one entry. */
function writeAddressSoon(): void {
  queueMicrotask(writeAddress);
}

function noteTime(): void {
  const address = currentAddress();
  if (address.runId === entry?.runId) entry = { ...entry, timeS: address.timeS };
  clearTimeout(restTimer);
  restTimer = window.setTimeout(writeAddress, REST_MS);
}

function follow(hash: string): void {
  dismissFailures();
  const address = parseAddress(hash);
  if (!address) {
    reportFailure(`“${hash}” is not an address in Pelorus. One reads like #run=1&t=60.`);
    writeAddress();
    return;
  }
  entry = null;
  // An address that says nothing of a run leaves the open one as it is.
  const isOfRun = address.runId !== null || address.timeS !== null || address.overlays.length > 0;
  const runId = address.runId ?? useWorkspace.getState().selectedId;
  destination = isOfRun ? { ...address, runId } : null;
  if (address.experimentId !== null) void selectExperiment(address.experimentId);
  if (address.runId !== null) void selectRun(address.runId);
  showScreen(address.screen);
  applyDestination();
  writeAddress();
}

/** Gives the destination's run its time and overlays, as soon as it is open. */
function applyDestination(): void {
  const { selectedId, replay } = useWorkspace.getState();
  if (!destination || destination === applied || selectedId === null) return;
  destination.runId ??= selectedId;
  if (destination.runId !== selectedId) {
    destination = null;
    return;
  }
  if (replay?.id !== selectedId) return;

  const address = destination;
  applied = address;
  if (address.timeS !== null) replay.playhead.seek(address.timeS);
  void loadOverlays(replay, address.overlays).then((overlays) => {
    if (destination !== address) return;
    destination = null;
    const shown = useWorkspace.getState().replay;
    const hasAny = overlays.length > 0 || replay.parts.overlays.length > 0;
    if (hasAny && shown?.id === replay.id) changeReplay({ overlays });
    writeAddress();
  });
}

/** An overlay that cannot be loaded is left out, and the user is told. */
async function loadOverlays(host: Replay, references: OverlayReference[]): Promise<Overlay[]> {
  const loaded = new Map(host.parts.overlays.map(({ open }) => [open.summary.id, open]));
  const overlays: Overlay[] = [];
  for (const { runId, solution } of references) {
    if (runId === host.id) continue;
    try {
      const open = loaded.get(runId) ?? (await api.loadRun(runId));
      loaded.set(runId, open);
      const index = open.run.solutions.findIndex(
        ({ name }, i) => name === solution || i === solution,
      );
      if (index < 0) throw new Error(`the run has no solution “${solution}”`);
      // An address can give one solution both by its name and by its index.
      const isRepeated = overlays.some((each) => each.open === open && each.index === index);
      if (!isRepeated) overlays.push({ open, index });
    } catch (error) {
      reportFailure(`The overlay from run ${runId} is left out: ${asSentence(error)}`);
    }
  }
  return overlays;
}

function rememberOverlays({ id, parts }: Replay): void {
  lastOverlays.set(
    id,
    parts.overlays.map(({ open, index }) => ({ summary: open.summary, index })),
  );
}

/** A run that is chosen in the list has its overlays again, but for those deleted since. */
function restoreOverlays(runId: number): void {
  const { runs } = useWorkspace.getState();
  const overlays = (lastOverlays.get(runId) ?? []).flatMap(({ summary, index: lastIndex }) => {
    const listed = runs?.find(({ id }) => id === summary.id);
    const successor = listed?.solutions[successorOf(summary, lastIndex, listed)];
    return successor ? { runId: summary.id, solution: successor.filter } : [];
  });
  if (overlays.length > 0) destination = { ...currentAddress(), timeS: null, overlays };
}

/** A reload may come before the playhead has rested, and so before its time is in the address. */
function firstHash(): string {
  const left = keepOverReload('address', () => ({
    written: location.hash,
    current: formatAddress(currentAddress()),
  }));
  return left?.written === location.hash ? left.current : location.hash;
}

export function startNavigation(): void {
  const hash = firstHash();
  // The first URL has set the cookie; the token should not stay in the address bar.
  history.replaceState(null, '', `/${hash}`);

  let stopWatchingTime: (() => void) | undefined;
  useWorkspace.subscribe(({ replay, selectedId }, before) => {
    if (replay === before.replay && selectedId === before.selectedId) return;
    stopWatchingTime?.();
    stopWatchingTime = replay?.playhead.subscribe(noteTime);
    if (replay?.id !== before.replay?.id) {
      if (before.replay) rememberOverlays(before.replay);
      if (replay && destination?.runId !== replay.id) restoreOverlays(replay.id);
    }
    applyDestination();
    writeAddressSoon();
  });
  useExperiments.subscribe(({ selectedId }, before) => {
    if (selectedId !== before.selectedId) writeAddressSoon();
  });
  useView.subscribe(({ screen }, before) => {
    if (screen !== before.screen) writeAddressSoon();
  });
  // Editing the fragment by hand fires this too.
  window.addEventListener('popstate', () => follow(location.hash));
  follow(hash);
}
