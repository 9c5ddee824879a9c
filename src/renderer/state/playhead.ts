import { useSyncExternalStore } from 'react';
import { clamp, floorIndex, nearestIndex } from '@shared/numbers';

export const SPEEDS = [1, 3, 10, 30, 100, 300];
const DEFAULT_SPEED = 30;
/** A hidden tab gets no frames, and playback should not leap ahead when it is shown again. */
const MAX_FRAME_S = 1;

/**
 * The playhead is the one time that every panel shows. It lives outside React, and always rests on
 * an epoch.
 */
export class Playhead {
  epoch = 0;
  /** This is the epoch under the pointer, if the pointer is over a time axis. */
  previewEpoch: number | null = null;
  speed = DEFAULT_SPEED;
  isPlaying = false;

  private readonly listeners = new Set<() => void>();
  /** During playback this time runs continuously, and `epoch` is the last one at or before it. */
  private clockS: number;
  private frameRequest = 0;

  constructor(readonly timeS: Float64Array) {
    this.clockS = timeS[0];
  }

  get lastEpoch(): number {
    return this.timeS.length - 1;
  }

  /** The panels draw the previewed epoch while playback is paused, and otherwise the playhead's. */
  get shownEpoch(): number {
    return this.isPlaying ? this.epoch : (this.previewEpoch ?? this.epoch);
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  seekEpoch(epoch: number): void {
    this.epoch = clamp(epoch, 0, this.lastEpoch);
    this.clockS = this.timeS[this.epoch];
    this.previewEpoch = null;
    this.notify();
  }

  seek(timeS: number): void {
    this.seekEpoch(nearestIndex(this.timeS, timeS));
  }

  preview(timeS: number | null): void {
    this.previewEpoch = timeS === null ? null : nearestIndex(this.timeS, timeS);
    this.notify();
  }

  step(epochs: number): void {
    this.pause();
    this.seekEpoch(this.epoch + epochs);
  }

  setSpeed(speed: number): void {
    this.speed = speed;
    this.notify();
  }

  togglePlay(): void {
    if (this.isPlaying) this.pause();
    else this.play();
  }

  pause(): void {
    cancelAnimationFrame(this.frameRequest);
    this.isPlaying = false;
    this.previewEpoch = null;
    this.notify();
  }

  private play(): void {
    this.isPlaying = true;
    this.seekEpoch(this.epoch === this.lastEpoch ? 0 : this.epoch);
    this.requestFrame(performance.now());
  }

  private requestFrame(previousMs: number): void {
    this.frameRequest = requestAnimationFrame((nowMs) => {
      this.clockS += this.speed * clamp((nowMs - previousMs) / 1000, 0, MAX_FRAME_S);
      this.epoch = floorIndex(this.timeS, this.clockS);
      if (this.epoch === this.lastEpoch) {
        this.pause();
        return;
      }
      this.requestFrame(nowMs);
      this.notify();
    });
  }

  private notify(): void {
    for (const listener of this.listeners) listener();
  }
}

type Watchable = 'epoch' | 'shownEpoch' | 'previewEpoch' | 'speed' | 'isPlaying';

/** Renders the component again when this one value of the playhead changes. */
export function usePlayhead<Key extends Watchable>(playhead: Playhead, key: Key): Playhead[Key] {
  return useSyncExternalStore(playhead.subscribe, () => playhead[key]);
}
