import { useEffect, useRef } from 'react';
import { create } from 'zustand';
import type { ObservationsReport, SkyReport } from '@shared/fileReport';
import type { SkySettings } from '@shared/scenario/sky';
import { skyTitle } from '@shared/scenario/skyFacts';

export interface RinexFile {
  file: File;
  report: ObservationsReport | SkyReport;
}

interface SolveFiles {
  rinex: RinexFile[];
  truth: File | null;
}

/** The files are held outside the solve dialog, as they may be opened before it, or dropped on it. */
export const useSolveFiles = create<SolveFiles>(() => ({ rinex: [], truth: null }));

/** A file that is opened twice is listed once. */
export function addRinexFile(added: RinexFile): void {
  const isSame = ({ file }: RinexFile): boolean =>
    file.name === added.file.name && file.size === added.file.size;
  useSolveFiles.setState(({ rinex }) => ({
    rinex: [...rinex.filter((each) => !isSame(each)), added],
  }));
}

export function removeRinexFile(removed: RinexFile): void {
  useSolveFiles.setState(({ rinex }) => ({ rinex: rinex.filter((each) => each !== removed) }));
}

export function setTruthFile(truth: File | null): void {
  useSolveFiles.setState({ truth });
}

/**
 * The files are forgotten when the dialog closes. A dialog that is only hidden, while its job runs in
 * the background, has them back when it is shown again.
 */
export function useOwnSolveFiles(): void {
  const setAside = useRef<SolveFiles>(null);
  useEffect(() => {
    if (setAside.current) useSolveFiles.setState(setAside.current);
    return () => {
      setAside.current = useSolveFiles.getState();
      useSolveFiles.setState({ rinex: [], truth: null });
    };
  }, []);
}

export interface LoadedSky {
  sky: SkySettings;
  /** These say what was left out of the file. */
  notes: string[];
}

/** It holds the sky files that were opened in this window, in the order of opening. */
export const useSkies = create<{ skies: LoadedSky[] }>(() => ({ skies: [] }));

export function addSky(loaded: LoadedSky): void {
  useSkies.setState(({ skies }) => ({
    skies: [...skies.filter(({ sky }) => skyTitle(sky) !== skyTitle(loaded.sky)), loaded],
  }));
}
